import { RequestError, userChangeErrorOf } from '../core/send/error.ts';
import type { Method } from '../core/send/method.ts';
import { isListedOrigin } from '../core/send/origins.ts';
import { isSomebody } from '../core/send/place.ts';
import type { Plugin } from '../core/send/plugin.ts';
import { ignore } from '../core/values/callbacks.ts';
import { isThenable } from '../core/values/kinds.ts';
import {
  FLAG,
  FUNCTION,
  listOf,
  OBJECT,
  orFunction,
  orOff,
  readOption,
  readOptions,
  TEXT,
  type Rules,
} from '../core/values/options.ts';
import { isStream } from '../core/wire/body.ts';
import { mergeHeaders } from '../core/wire/headers.ts';
import { NO_PAGE, originOf, urlOf } from '../core/wire/url.ts';
import { currentUserOf, hasChanged, hasLeft, type User } from '../credentials/user.ts';

type Value<Given> = Given | null | undefined | (() => Given | null | undefined | Promise<Given | null | undefined>);

export interface AuthOptions {
  /** With none, no header is sent. */
  token?: Value<string>;
  /** What comes before the token. Empty or `null` for nothing. Default: `Bearer`. */
  scheme?: Value<string>;
  /** Default: `Authorization`. */
  header?: string;
  /** Sent in place of a token. */
  basic?: Value<{ username: Value<string>; password: Value<string> }>;
  /** Renews what `token` gives, after a 401. Its own request must have `meta: { auth: false }`. */
  refresh?: () => unknown;
  /** The origins that get the credentials besides the client's own. */
  origins?: readonly string[];
  /**
   * With `false`, a user keeps their cached answers when their token is renewed, and the client's `identity`,
   * which it needs, alone keeps users apart. Default: true.
   */
  vary?: boolean;
}

/** The requests under way with one value of the header, which one refresh serves. On a server there is one for each user. */
interface Session {
  requests: number;
  refreshed?: Promise<unknown>;
}

/** A token may also be on its way. */
const VALUE = orFunction({ ...TEXT, read: value => (isThenable(value) ? value : TEXT.read(value)) });

const RULES: Rules = {
  token: VALUE,
  scheme: orOff(VALUE),
  header: TEXT,
  basic: orFunction(OBJECT),
  refresh: FUNCTION,
  origins: listOf(TEXT),
  vary: FLAG,
};

const read = async <Given>(value: Value<Given>): Promise<Given | null | undefined> =>
  typeof value === 'function' ? (value as () => Given)() : value;

/** `btoa` takes one character for each byte. */
const toBase64 = (text: string): string =>
  btoa(encodeURIComponent(text).replace(/%(..)/g, (_escape, byte: string) => String.fromCharCode(parseInt(byte, 16))));

const readCredentials = async ({ token, scheme = 'Bearer', basic }: AuthOptions): Promise<string | undefined> => {
  const account = await read(basic);
  if (account) {
    const [username, password] = await Promise.all([read(account.username), read(account.password)]);
    if (username?.includes(':')) throw new TypeError('auth: a username for basic cannot contain a colon.');
    return typeof username === 'string' && typeof password === 'string'
      ? `Basic ${toBase64(`${username}:${password}`)}`
      : undefined;
  }
  const value = await read(token);
  if (!value) return undefined;
  return [await read(scheme), readOption('auth', 'token', value, TEXT)].filter(Boolean).join(' ');
};

/**
 * Adds credentials to requests for the client's own origin, and renews them once when the server says 401.
 *
 * @example
 * const client = createClient({ baseURL: '/api', plugins: [auth({ token: () => session.token })] });
 */
export const auth = (given: AuthOptions): Plugin => {
  const options = readOptions<AuthOptions>('auth', RULES, given, {});
  const { header = 'Authorization', refresh, origins = [], vary = true } = options;
  const sessions = new Map<string | undefined, Session>();
  /** For each send that is ours to sign, what it was signed with. */
  const signed = new WeakMap<Method, { credentials?: string; user: User }>();

  const isTrusted = (method: Method): boolean => {
    const { options: client } = method.client;
    const all = [...origins, ...(client.origins ?? [])];
    if (isListedOrigin({ ...client, origins: all }, urlOf(method))) return true;
    if (originOf(client.baseURL) !== NO_PAGE || all.length > 0) return false;
    throw new RequestError('request', method, 'auth does not know whom to trust. Set baseURL, or list origins');
  };

  const hasOwnHeader = ({ config }: Method): boolean =>
    Object.keys(config.headers).some(name => name.toLowerCase() === header.toLowerCase());

  /** The client's `origins` would hold the header back from an origin that only this plugin lists. */
  const letPass = (method: Method, credentials: string | undefined): void => {
    const { config, client } = method;
    if (client.options.origins && !isListedOrigin(client.options, urlOf(method)))
      config.ownHeaders = mergeHeaders(config.ownHeaders, { [header]: credentials });
  };

  const leave = (credentials: string | undefined, session: Session): void => {
    if (sessions.get(credentials) === session) sessions.delete(credentials);
  };

  const renew = async (credentials: string | undefined, session: Session): Promise<unknown> => {
    // They were renewed while this request was on its way, by another tab or by an earlier refresh.
    if (!session.refreshed && (await readCredentials(options)) !== credentials) return session.refreshed;
    return (session.refreshed ??= (async () => refresh?.())().finally(() => leave(credentials, session)));
  };

  return {
    name: 'auth',
    // Before the cache is asked, so that an answer for one user is never given to another.
    async onRequest(method) {
      const { config, meta } = method;
      if (meta?.auth === false || hasOwnHeader(method) || !isTrusted(method)) return;
      if (!vary && !config.identity)
        throw new RequestError('request', method, 'auth({ vary: false }) needs an `identity` on the client');
      const user = currentUserOf(method.client);
      let credentials = await readCredentials(options);
      const pending = sessions.get(credentials)?.refreshed;
      if (pending) credentials = await pending.then(() => readCredentials(options));
      if (pending && hasLeft(user)) throw userChangeErrorOf(method);
      signed.set(method, { credentials, user });
      config.headers = mergeHeaders(config.headers, { [header]: credentials });
      letPass(method, credentials);
      config.vary =
        config.vary instanceof RegExp ? RegExp(`${config.vary.source}|^${header}$`) : [...config.vary, header];
      // While the identity names nobody, only the token tells users apart.
      if (!vary && isSomebody(user.owner)) config.unvaried = header;
    },
    middleware:
      refresh &&
      (async (request, next) => {
        const { method } = request;
        const signature = signed.get(method);
        if (!signature) return next();
        const { credentials, user } = signature;
        const session = sessions.get(credentials) ?? { requests: 0 };
        sessions.set(credentials, session);
        session.requests++;
        try {
          const response = await next();
          if (response?.status !== 401) return response;
          await renew(credentials, session);
          const renewed = await readCredentials(options);
          // One user's request is never replayed as another's, and a stream can be sent only once.
          if (hasChanged(user) || isStream(request.data)) return response;
          // Nobody will read it, and a body that is left unread holds its connection.
          response.body?.cancel().catch(ignore);
          letPass(method, renewed);
          return await next({ ...request, headers: mergeHeaders(request.headers, { [header]: renewed }) });
        } finally {
          session.requests--;
          if (session.requests === 0) leave(credentials, session);
        }
      }),
  };
};
