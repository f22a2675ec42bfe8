/** Each has a folder under libraries/. A baseline is no peer: it shows what the platform alone costs. */
export const LIBRARIES = {
  reqwell: { title: 'Reqwell' },
  tanstack: { title: 'TanStack', isPeer: true },
  swr: { title: 'SWR', isPeer: true },
  alova: { title: 'alova', isPeer: true },
  ky: { title: 'ky', isPeer: true },
  ofetch: { title: 'ofetch', isPeer: true },
  normy: { title: 'normy', isPeer: true },
  bare: { title: 'No library' },
  abortable: { title: 'With a signal' },
  parser: { title: 'eventsource-parser' },
};
