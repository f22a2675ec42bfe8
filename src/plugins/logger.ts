import type { RequestError } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import type { Plugin } from '../core/send/plugin.ts';
import { FUNCTION, readOptions } from '../core/values/options.ts';
import { maskedUrlOf, maskHeaders } from '../credentials/mask.ts';
import { metrics } from './metrics.ts';

export interface LoggerOptions {
  /** Gets a line, and the request's headers. Default: `console.log`. */
  log?: (line: string, headers: Record<string, string>) => unknown;
}

/** An error's message may quote a response, so only its kind is logged. */
const describe = (error: unknown): string => {
  const { kind = 'error', status } = Object(error) as Partial<RequestError>;
  return kind === 'http' ? `${status}` : kind;
};

/**
 * Logs a line for each send and each retry. Credentials are masked, and bodies are left out.
 *
 * @example
 * const client = createClient({ plugins: [logger()] });
 */
export const logger = (options?: LoggerOptions): Plugin => {
  const { log = (line, headers) => console.log('%s', line, headers) } = readOptions<LoggerOptions>(
    'logger',
    { log: FUNCTION },
    options,
    {},
  );
  const write = (method: Method, outcome: string): unknown =>
    log(`${method.type} ${maskedUrlOf(method)} ${outcome}`, maskHeaders(method));

  return {
    ...metrics(metric => {
      const { method, source, status = 'ok', duration } = metric;
      const outcome = 'error' in metric ? `failed: ${describe(metric.error)}` : source === 'cache' ? 'cache' : status;
      return write(method, `${outcome} (${Math.round(duration)} ms)`);
    }),
    name: 'logger',
    repeatable: false,
    onRetry: ({ error, retryTimes, retryDelay }, method) =>
      write(method, `failed: ${describe(error)}, retry ${retryTimes} in ${retryDelay} ms`),
  };
};
