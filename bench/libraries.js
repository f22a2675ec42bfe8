/**
 * Each has a folder under libraries/, or shares the `folder` of another and is bundled with other constants in `define`.
 * Those that are not peers are there for scale, and are a rival only where a case names them.
 */
export const LIBRARIES = {
  reqwell: { title: 'Reqwell' },
  tanstack: { title: 'TanStack', isPeer: true, define: { 'process.env.PASS_SIGNAL': 'true' } },
  'tanstack-no-signal': {
    title: 'TanStack, no signal',
    folder: 'tanstack',
    define: { 'process.env.PASS_SIGNAL': 'false' },
  },
  swr: { title: 'SWR', isPeer: true },
  alova: { title: 'alova', isPeer: true },
  ky: { title: 'ky', isPeer: true },
  ofetch: { title: 'ofetch' },
  normy: { title: 'normy', isPeer: true },
  bare: { title: 'No library' },
  abortable: { title: 'Fetch with a signal' },
  parser: { title: 'eventsource-parser' },
};
