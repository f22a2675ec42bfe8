import { copyMethod, type Method } from '../core/send/method.ts';
import { send } from '../core/send/send.ts';
import { readOptions, toNumber, type Rule } from '../core/values/options.ts';
import { startTimer, type Timer } from '../core/values/timer.ts';
import { currentUserOf, hasLeft, type User } from '../credentials/user.ts';
import { createController, type Behaviour, type Controller, type Host } from './controller/controller.ts';
import { SEND_RULES } from './controller/option-rules.ts';
import { toMethod } from './controller/run.ts';
import { ShownRequest, type RequestArguments, type RequestState } from './controller/shown-request.ts';
import type { State } from './controller/state.ts';
import type { Bind, States } from './controller/states-hook.ts';
import type { FailureOf } from './failure-types.ts';
import type { Actions, RequestFields, RequestOptions, Source, WithInitialData } from './types.ts';

export interface CaptchaOptions {
  /** How long a send that has succeeded holds the next one back, in seconds. Default: 60. */
  initialCountdown?: number;
}

interface Countdown {
  /** The whole seconds until the next send is allowed. */
  countdown: number;
}

type CaptchaResult<Framework, Data, Args extends unknown[], View, Failed> = States<
  Framework,
  RequestFields<View, Failed> & Countdown
> &
  Actions<Data, Args, RequestFields<View> & Countdown, Failed>;

export interface UseCaptcha<Framework> {
  <Data, Args extends unknown[] = unknown[], View = Data, Given extends Source<Data, Args> = never>(
    source: Source<Data, Args> | Given,
    options: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & CaptchaOptions & WithInitialData,
  ): CaptchaResult<Framework, Data, Args, View, FailureOf<Given>>;
  <Data, Args extends unknown[] = unknown[], View = Data, Given extends Source<Data, Args> = never>(
    source: Source<Data, Args> | Given,
    options?: RequestOptions<NoInfer<Data>, NoInfer<Args>, View> & CaptchaOptions,
  ): CaptchaResult<Framework, Data, Args, View | undefined, FailureOf<Given>>;
}

type CaptchaArguments = RequestArguments & CaptchaOptions;

type CaptchaState = RequestState & Countdown;

const SECONDS: Rule = {
  expected: 'a number of seconds above 0',
  read: value => (toNumber(value) > 0 ? toNumber(value) : undefined),
};

/** Whatever the options say, it never sends by itself. */
const ONLY_WHEN_ASKED = { immediate: false, track: false };

/** Whatever its verb, sending a code is a write: no cache answers it, and nothing refreshes it. */
const asWrite = (method: Method): Method => {
  if (!method.isRead) return method;
  const write = Object.assign(copyMethod(method), { isRead: false });
  write.config.cacheFor = null;
  return write;
};

const createCaptchaController = (host: Host<CaptchaArguments>): Controller<CaptchaState, CaptchaArguments> => {
  /** A time and not a count of ticks, which a tab in the background gets few of. */
  let endsAt = 0;
  /** Who the last code was for. */
  let user: User | undefined;
  let timer: Timer | undefined;
  let isStopped = false;

  const timeLeft = (): number => (user && hasLeft(user) ? 0 : Math.max(endsAt - Date.now(), 0));

  const tick = (): void => {
    const left = timeLeft();
    clearTimeout(timer);
    state.set({ countdown: Math.ceil(left / 1000) });
    if (left > 0 && !isStopped) timer = startTimer(tick, left % 1000 || 1000);
  };

  const countFrom = (seconds: unknown): void => {
    user &&= hasLeft(user) ? currentUserOf(user.client) : user;
    endsAt = Date.now() + (toNumber(seconds) || 0) * 1000;
    tick();
  };

  const request: ShownRequest<{ hasFailed?: boolean }> = new ShownRequest(host, {
    refusal() {
      if (timeLeft() > 0) return new Error('useCaptcha: the countdown is not over yet.');
      // Middleware may try again from within a send that has failed.
      const isSending = [...request.runner.runs].some(run => !run.hasFailed && !hasLeft(run.user));
      return isSending ? new Error('useCaptcha: the last send is not over yet.') : undefined;
    },
    methodFor(trigger) {
      const method = toMethod(request.usualMethodFor(trigger));
      return method && asWrite(method);
    },
    async load(method, run) {
      const sender = currentUserOf(method.client);
      const reply = await send(method, run).catch((error: unknown) => {
        run.hasFailed = true;
        throw error;
      });
      user = sender;
      if (!hasLeft(sender)) countFrom(host.options.initialCountdown ?? 60);
      return reply;
    },
  });
  const state = request.state as State<CaptchaState>;
  state.set({ countdown: 0 });
  host.ownStates = { countdown: updater => countFrom(updater(state.current.countdown)) };

  const usual = request.behaviour();
  return createController(state, {
    ...(usual as Behaviour<CaptchaState, CaptchaArguments>),
    start() {
      isStopped = false;
      request.start();
      if (state.current.countdown > 0) tick();
    },
    stop() {
      isStopped = true;
      clearTimeout(timer);
      request.stop();
    },
    actions: {
      ...usual.actions,
      update({ countdown, ...patch }: Partial<CaptchaState>) {
        request.update(patch);
        if (countdown !== undefined) countFrom(countdown);
      },
    },
  });
};

export const captchaHook = <Framework>(bind: Bind): UseCaptcha<Framework> => {
  const rules = { ...SEND_RULES, initialCountdown: SECONDS };
  return ((source: unknown, options?: unknown) =>
    bind(createCaptchaController, {
      ...readOptions('useCaptcha', rules, options, { source }),
      ...ONLY_WHEN_ASKED,
    })) as never;
};
