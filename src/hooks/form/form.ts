import type { Client } from '../../core/send/client-types.ts';
import { Method } from '../../core/send/method.ts';
import { atOnce } from '../../core/values/callbacks.ts';
import { copy, isEqual } from '../../core/values/copy.ts';
import { isPlain, type Fields } from '../../core/values/kinds.ts';
import { ANYTHING, FLAG, ID, OBJECT, readOptions, type Rules } from '../../core/values/options.ts';
import { createController, emit, type Controller, type Host } from '../controller/controller.ts';
import { SEND_RULES } from '../controller/option-rules.ts';
import { AT_REST, type Trigger } from '../controller/run.ts';
import { initialDataOf, ShownRequest, type RequestArguments, type RequestState } from '../controller/shown-request.ts';
import type { State } from '../controller/state.ts';
import type { Bind, States } from '../controller/states-hook.ts';
import type { FailureOf } from '../failure-types.ts';
import type { RequestOptions, RequestResult } from '../types.ts';
import type { DraftPlace } from './draft.ts';
import { editable } from './editable.ts';
import { FormModel, overlay, type FormListener } from './model.ts';
import { draftNameOf, FormRecord, isForCreated, sampleOf, type FormSource } from './record.ts';
import { formsOf, sharedForm } from './registry.ts';

export interface FormOptions<Form = Fields> {
  /** Default: that of another hook with the same `id`, else `{}`. */
  initialForm?: Form;
  /** Keeps a draft in the client's L2 until a submit succeeds. Default: false. */
  store?: boolean;
  /** Hooks with the same id share one form, and its draft is stored under it. */
  id?: string | number;
  /** Default: false. */
  resetAfterSubmiting?: boolean;
}

export interface FormActions<Form> {
  /** Sets the given fields. A function gets a copy of the form, and returns the new one or edits the copy. */
  updateForm(this: void, change: Partial<Form> | ((form: Form) => Form | void)): void;
  /** Makes these values the ones that the form starts from and goes back to, as for a record that has loaded. */
  reset(this: void, values: Form): void;
  /** Goes back to the values that the form started from, and drops the draft. */
  reset(this: void): void;
  /** Fires when a draft has been put back. */
  onRestore(this: void, handler: (event: { form: Form }) => unknown): this;
}

export type UseForm<Framework> = <
  Form extends object,
  Data,
  Args extends unknown[] = unknown[],
  Sent extends Method<Data> = never,
>(
  handler: (form: Form, ...args: Args) => Method<Data> | Sent | null | undefined,
  options?: Omit<RequestOptions<NoInfer<Data>, NoInfer<Args>, NoInfer<Data>>, 'track'> & FormOptions<Form>,
) => RequestResult<Framework, Data, Args, Data | undefined, FailureOf<Sent>> &
  States<Framework, { form: Form }> &
  FormActions<Form>;

type FormArguments = Omit<RequestArguments, 'source'> &
  FormOptions &
  FormSource &
  Pick<DraftPlace, 'wrapStore'> & {
    /** For `createAlova`: a submit leaves the draft where it is. */
    keepsDraft?: boolean;
    /** For `createAlova`: an `immediate` submit sends the draft. */
    waitsForDraft?: boolean;
    /** For `createAlova`: is handed what follows a submit's success, to do that ahead of the hook's handlers. */
    onSubmit?: (args: unknown[], conclude: () => void) => void;
  };

type FormState = RequestState & { form: Fields };

interface Submit {
  /** The form as this run sent it. Missing for a refresh. */
  submitted?: { model: FormModel; value: Fields };
}

/** A form with the record that it is for. */
interface Opened {
  record: FormRecord;
  model: FormModel;
  /** Missing on a server, where the next render is another user's. */
  client?: Client;
  draftName?: string;
  /** Whether a submit makes a new record. */
  creates: boolean;
}

const RULES: Rules = { ...SEND_RULES, initialForm: OBJECT, store: ANYTHING, id: ID, resetAfterSubmiting: FLAG };

const open = (options: FormArguments): Opened => {
  const { id, initialForm, store } = options;
  const sample = sampleOf(options);
  const client = sample?.config.ssr ? undefined : sample?.client;
  return {
    record: new FormRecord(options),
    model: client && id !== undefined ? sharedForm(client, id, initialForm) : new FormModel(client, initialForm),
    client,
    draftName: client && sample && store ? draftNameOf(sample, options) : undefined,
    creates: sample?.type === 'POST',
  };
};

/** `reset` may be given as the handler of a click, or of `onSuccess`. */
const isValues = (given: unknown): given is Fields => isPlain(given) && !(given.method instanceof Method);

const createFormController = (host: Host<FormArguments>): Controller<RequestState, FormArguments> => {
  if (typeof host.options.source !== 'function')
    throw new TypeError('useForm needs a function, such as form => client.Post(url, form).');
  let opened = open(host.options);
  let isMounted = false;
  /** The component's own copy, where it may edit its state in place. */
  let working: Fields | undefined;
  let shown: Fields | undefined;
  let lastSubmitted = opened.model.value;

  const methodFor = (form: Fields, args: unknown[]): unknown => host.options.source(copy(form), ...args);

  const conclude = ({ submitted, manual }: Trigger & Submit): void => {
    // What was typed since the submit stays, and so does a draft that an automatic submit was too early for.
    if (!submitted || submitted.value !== submitted.model.value || (submitted.model.isRestoring && !manual)) return;
    if (host.options.resetAfterSubmiting) submitted.model.reset();
    else if (!host.options.keepsDraft) submitted.model.dropDraft();
  };

  const request = new ShownRequest<Submit>(host, {
    firstMethod: () => methodFor(opened.model.value, []),
    methodFor(trigger) {
      // A live form, such as a search, refetches what was submitted and not what has been typed since.
      if (!trigger.background) {
        const { isAnothers } = opened.model;
        keepToRecord();
        // Nobody has seen the form that the hook has just turned to.
        if (isAnothers) return undefined;
        const { model } = opened;
        lastSubmitted = model.submit();
        trigger.submitted = { model, value: lastSubmitted };
        host.options.onSubmit?.(trigger.args, () => conclude(trigger));
      }
      return methodFor(lastSubmitted, trigger.args);
    },
    succeeded(run) {
      if (!host.options.onSubmit) conclude(run);
    },
  });
  const state = request.state as State<RequestState> as State<FormState>;

  const viewOfForm = (): Fields => {
    const { model } = opened;
    shown = model.value;
    if (!host.editsState) return shown;
    // An edit made in place is in it already, and references into it have to stay good.
    const own = working && isEqual(working, shown) ? working : copy(shown);
    working = own;
    return editable(own, () => {
      if (own === working) model.set(own);
    });
  };

  const listener: FormListener = isRestored => {
    if (shown !== opened.model.value) state.set({ form: viewOfForm() });
    if (isRestored) emit(host, 'onRestore', () => ({ form: copy(opened.model.value) }));
  };

  const attach = (): void => {
    const { model, client, draftName } = opened;
    model.listeners.add(listener);
    listener();
    if (client) formsOf(client).mounted.add(model);
    if (draftName) model.keepDraft({ name: draftName, wrapStore: host.options.wrapStore });
  };

  const detach = (): void => {
    const { model, client } = opened;
    model.listeners.delete(listener);
    if (client) formsOf(client).mounted.delete(model);
    model.flush();
  };

  const hasMoved = (options: FormArguments): boolean => opened.model.isAnothers || opened.record.isLeftBy(options);

  /** Whether the handler has turned from creating a record to editing that very record. */
  const goesOn = (options: FormArguments): boolean =>
    opened.creates && !opened.model.isAnothers && isForCreated(sampleOf(options), state.current.data);

  /** Form and draft belong to one record and one user. When either changes, the hook turns to that one's. */
  const keepToRecord = (): void => {
    const { options } = host;
    if (!hasMoved(options)) return;
    const typed = goesOn(options) ? opened.model.value : undefined;
    detach();
    opened = open(options);
    working = undefined;
    if (typed) opened.model.set(typed);
    else request.leave();
    if (isMounted) attach();
    else listener();
  };

  /** The hook may not be mounted yet, and so not be listening. */
  const change = (edit: (model: FormModel) => void): void => {
    keepToRecord();
    edit(opened.model);
    listener();
  };

  state.set({ form: viewOfForm() });
  const usual = request.behaviour();
  return createController<RequestState, FormArguments>(request.state, {
    ...usual,
    events: [...usual.events, 'onRestore'],
    track: () => opened.record.describe(host.options),
    preview(options) {
      if (!hasMoved(options) || goesOn(options)) return request.preview(options);
      return { ...AT_REST, data: initialDataOf(options), form: copy(options.initialForm ?? {}) };
    },
    sync() {
      if (isMounted) keepToRecord();
      request.sync();
    },
    start() {
      keepToRecord();
      isMounted = true;
      // First, since a form whose draft cannot be kept must fail before it submits.
      attach();
      const { immediate, waitsForDraft } = host.options;
      const { isRestoring, restored } = opened.model;
      if (immediate && waitsForDraft && isRestoring) void restored?.then(() => isMounted && request.start());
      else request.start();
    },
    stop() {
      isMounted = false;
      request.stop();
      detach();
    },
    actions: {
      ...usual.actions,
      update({ form, ...states }: Partial<FormState>) {
        if (form) change(model => model.set(form));
        request.update(states);
      },
      updateForm: (given: Fields | ((form: Fields) => Fields | undefined)) =>
        change(model => {
          const form = copy(model.value);
          model.set(typeof given === 'function' ? (atOnce('updateForm', given(form)) ?? form) : overlay(form, given));
        }),
      reset: values => change(model => (isValues(values) ? model.rebase(values) : model.reset())),
    },
  });
};

export const formHook = <Framework>(bind: Bind): UseForm<Framework> =>
  ((source: FormArguments['source'], options?: unknown) => {
    const given = readOptions<FormArguments>('useForm', RULES, options, { source, immediate: false });
    // A form sends what was typed, and only when it is asked to.
    return bind(createFormController, Object.assign(given, { track: false }), given.id);
  }) as never;
