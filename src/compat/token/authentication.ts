import { abortErrorOf, userChangeErrorOf } from '../../core/send/error.ts';
import { copyMethod, type Method } from '../../core/send/method.ts';
import { isObject } from '../../core/values/kinds.ts';
import { FUNCTION, nested, OBJECT, orFunction, readOptions, type Rules } from '../../core/values/options.ts';
import { currentUserOf, hasLeft, type User } from '../../credentials/user.ts';
import { resentAnswers } from '../answer.ts';
import { isUnderWay } from '../sends.ts';
import type { AlovaMethod, AlovaResponded, Arg } from '../types.ts';
import { Refreshes } from './refreshes.ts';
import type {
  ClientTokenAuthenticationOptions,
  FetchAdapter,
  MetaMatches,
  Refresher,
  ResponseOf,
  RoleHandler,
  ServerTokenAuthenticationOptions,
  TokenAuthenticationResult,
} from './types.ts';

type Options = ClientTokenAuthenticationOptions<unknown> & ServerTokenAuthenticationOptions<unknown>;

/** What is known of one send as it leaves. */
interface Departure {
  /** The send's own copy of its method. */
  outgoing: Method;
  /** The same before any edit. */
  unedited: Method;
  user: User;
  refreshCount: number;
  logoutCount: number;
}

/** The keys under which a send's config has its `Departure`, and a second send the method of the first. */
const DEPARTURE = /* @__PURE__ */ Symbol('departure');
const FIRST_SEND = /* @__PURE__ */ Symbol('first send');

const notesOf = ({ config }: Method): { [DEPARTURE]?: Departure; [FIRST_SEND]?: Method } => config as Arg;

const rulesFor = (refreshers: string[]): Rules => {
  const role = (name: string) => orFunction(nested(name, { handler: FUNCTION, metaMatches: OBJECT }));
  const refresher = (name: string) => nested(name, { isExpired: FUNCTION, handler: FUNCTION, metaMatches: OBJECT });
  return {
    visitorMeta: OBJECT,
    assignToken: FUNCTION,
    login: role('login'),
    logout: role('logout'),
    ...Object.fromEntries(refreshers.map(name => [name, refresher(name)])),
  };
};

const hasRole = ({ meta }: AlovaMethod, authRole: string | null, pattern: MetaMatches = { authRole }): boolean =>
  isObject(meta) &&
  Object.entries(pattern).some(([name, wanted]) => {
    const value: unknown = (meta as Arg)[name];
    return wanted instanceof RegExp
      ? value !== undefined && `${value as string}`.search(wanted) >= 0
      : value === wanted;
  });

const toLongForm = (given?: RoleHandler<unknown>): Partial<Exclude<RoleHandler<unknown>, Function>> =>
  typeof given === 'function' ? { handler: given } : { ...given };

/**
 * Sends a request again, and gives what `responded` makes of it: the first send is still under way, and will transform
 * and cache that. So this one has an entry of its own, and takes its name and key back only in `beforeRequest`.
 */
const sendAgain = ({ outgoing, unedited, user }: Departure): Promise<unknown> => {
  if (!isUnderWay(outgoing)) throw abortErrorOf(outgoing);
  if (hasLeft(user)) throw userChangeErrorOf(outgoing);
  const again = copyMethod(unedited);
  const apart = { key: `again ${unedited.key}`, name: undefined, hitSource: undefined };
  // Those who shared the first send share this one, or a double click would now write twice.
  const shareRequest = again.config.shareRequest === true;
  const uncached = { cacheFor: 0, cacheController: undefined, transform: undefined };
  Object.assign(again.config, apart, uncached, {
    shareRequest,
    responded: again.client.options.responded,
    [FIRST_SEND]: unedited,
  });
  return again.send();
};

const createAuthentication = (options: Options): TokenAuthenticationResult<unknown> => {
  const { visitorMeta, assignToken, refreshToken, refreshTokenOnSuccess, refreshTokenOnError } = options;
  const [login, logout] = [toLongForm(options.login), toLongForm(options.logout)];
  const refreshers = [refreshToken, refreshTokenOnSuccess, refreshTokenOnError].filter(each => each !== undefined);
  const refreshes = new Refreshes();
  let logoutCount = 0;

  const needsToken = (method: AlovaMethod): boolean =>
    !hasRole(method, null, visitorMeta) && !hasRole(method, 'login', login.metaMatches);

  const needsFreshToken = (method: AlovaMethod): boolean =>
    needsToken(method) && !refreshers.some(({ metaMatches }) => hasRole(method, 'refreshToken', metaMatches));

  const departureOf = (method: Method): Departure => ({
    outgoing: method,
    unedited: copyMethod(method),
    user: currentUserOf(method.client),
    refreshCount: refreshes.count,
    logoutCount,
  });

  const authorize = async (method: AlovaMethod): Promise<void> => {
    const notes = notesOf(method);
    const first = notes[FIRST_SEND];
    if (first) Object.assign(method.config, { name: first.config.name, key: first.key });
    if (needsFreshToken(method)) {
      const user = currentUserOf(method.client);
      await refreshes.wait(method);
      const { count } = refreshes;
      if (await refreshToken?.isExpired(method))
        await refreshes.renew(method, count, () => refreshToken?.handler(method));
      if (hasLeft(user)) throw userChangeErrorOf(method);
      if (refreshTokenOnSuccess ?? refreshTokenOnError) notes[DEPARTURE] = departureOf(method);
    }
    if (needsToken(method)) await assignToken?.(method);
  };

  /** The answer to a second send, if this one was refused for its token. There is never a third. */
  const recover = async (
    refresher: Refresher<[unknown, AlovaMethod]> | undefined,
    refusal: unknown,
    method: AlovaMethod,
  ): Promise<{ body: unknown } | undefined> => {
    const notes = notesOf(method);
    if (!refresher || !needsFreshToken(method) || notes[FIRST_SEND]) return undefined;
    const departure = notes[DEPARTURE] ?? departureOf(method);
    const isOwn = (): boolean => departure.logoutCount === logoutCount && !hasLeft(departure.user);
    if (!(await refresher.isExpired(refusal, method)) || !isOwn()) return undefined;
    await refreshes.renew(method, departure.refreshCount, () => refresher.handler(refusal, method));
    // `useSSE` reports a failure when its send is over, so only the next connection has the new token.
    const isSend = departure.outgoing.original !== undefined;
    return isSend && departure.logoutCount === logoutCount ? { body: await sendAgain(departure) } : undefined;
  };

  const respond = ({ onSuccess, onError, onComplete }: AlovaResponded<unknown>): AlovaResponded<unknown> => ({
    async onSuccess(response, method) {
      const resent = await recover(refreshTokenOnSuccess, response, method);
      if (resent) return resent.body;
      if (hasRole(method, 'login', login.metaMatches)) await login.handler?.(response, method);
      if (hasRole(method, 'logout', logout.metaMatches)) {
        logoutCount++;
        await logout.handler?.(response, method);
      }
      return onSuccess ? onSuccess(response, method) : response;
    },
    async onError(error, method) {
      const resent = await recover(refreshTokenOnError, error, method);
      if (resent) return void resentAnswers.set(method, resent);
      if (!onError) throw error;
      return onError(error, method);
    },
    onComplete,
  });

  return {
    waitingList: refreshes.waitingList,
    onAuthRequired: beforeRequest => async method => {
      await authorize(method);
      await beforeRequest?.(method);
    },
    onResponseRefreshToken: responded =>
      respond(typeof responded === 'function' ? { onSuccess: responded } : { ...responded }),
  };
};

/**
 * Keeps the token of an alova app fresh where the app can tell, before a request, that it has expired.
 *
 * @example
 * const { onAuthRequired, onResponseRefreshToken } = createClientTokenAuthentication({
 *   assignToken: method => (method.config.headers.Authorization = session.token),
 *   refreshToken: { isExpired: () => session.expiresAt < Date.now(), handler: renewSession },
 * });
 * createAlova({ beforeRequest: onAuthRequired(), responded: onResponseRefreshToken(response => response.json()) });
 */
export const createClientTokenAuthentication = <_StatesHook = unknown, Adapter = FetchAdapter>(
  options: ClientTokenAuthenticationOptions<ResponseOf<Adapter>>,
): TokenAuthenticationResult<ResponseOf<Adapter>> =>
  createAuthentication(readOptions('createClientTokenAuthentication', rulesFor(['refreshToken']), options, {}));

/**
 * Keeps the token of an alova app fresh where the server's answer tells that it has expired. The request is then sent
 * once more.
 *
 * @example
 * const { onAuthRequired, onResponseRefreshToken } = createServerTokenAuthentication({
 *   assignToken: method => (method.config.headers.Authorization = session.token),
 *   refreshTokenOnSuccess: { isExpired: response => response.status === 401, handler: renewSession },
 * });
 * createAlova({ beforeRequest: onAuthRequired(), responded: onResponseRefreshToken(response => response.json()) });
 */
export const createServerTokenAuthentication = <_StatesHook = unknown, Adapter = FetchAdapter>(
  options: ServerTokenAuthenticationOptions<ResponseOf<Adapter>>,
): TokenAuthenticationResult<ResponseOf<Adapter>> => {
  const rules = rulesFor(['refreshTokenOnSuccess', 'refreshTokenOnError']);
  return createAuthentication(readOptions('createServerTokenAuthentication', rules, options, {}));
};
