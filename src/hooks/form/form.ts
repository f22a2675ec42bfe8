import { Method } from '../../core/send/method.ts';
import { atOnce } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import type { Fields } from '../../core/values/kinds.ts';
import { ANYTHING, FLAG, ID, OBJECT, readOptions, type Rules } from '../../core/values/options.ts';
import { createController, emit, type Controller, type Host } from '../controller/controller.ts';
import { SEND_RULES } from '../controller/option-rules.ts';
import { ShownRequest, type RequestArguments, type RequestState } from '../controller/shown-request.ts';
import type { State } from '../controller/state.ts';
import type { Bind, States } from '../controller/states-hook.ts';
import type { RequestOptions, RequestResult } from '../types.ts';
import { editable } from './editable.ts';
import { createFormModel, formsOf, sharedForm, type FormListener } from './model.ts';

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
  /** Goes back to `initialForm`, and drops the draft. */
  reset(this: void): void;
  /** Fires when a draft has been put back. */
  onRestore(this: void, handler: (event: { form: Form }) => unknown): this;
}

export type UseForm<Framework> = <Form extends object, Data, Args extends unknown[] = unknown[]>(
  handler: (form: Form, ...args: Args) => Method<Data> | null | undefined,
  options?: RequestOptions<NoInfer<Data>, NoInfer<Args>, NoInfer<Data>> & FormOptions<Form>,
) => RequestResult<Framework, Data, Args, Data | undefined> & States<Framework, { form: Form }> & FormActions<Form>;

interface FormArguments extends RequestArguments, FormOptions {
  source: (form: Fields, ...args: unknown[]) => unknown;
}

type FormState = RequestState & { form: Fields };

interface Submit {
  /** The form as this run sent it. Missing for a refresh. */
  submitted?: Fields;
}

const RULES: Rules = { ...SEND_RULES, initialForm: OBJECT, store: ANYTHING, id: ID, resetAfterSubmiting: FLAG };

/** The method for the initial form, which tells whose form it is. */
const sampleOf = ({ source, initialForm = {}, id, store }: FormArguments): Method | undefined => {
  let cause: unknown;
  try {
    const method = source(copy(initialForm));
    if (method instanceof Method) return method;
  } catch (error) {
    cause = error;
  }
  if (id === undefined && !store) return undefined;
  throw new TypeError('useForm: with `id` or `store`, the handler must give a method for initialForm alone.', {
    cause,
  });
};

/** With no id, it covers all that may say which record the form is for. Headers do not, and change with a token. */
const draftNameOf = ({ type, url, data, config }: Method, { id, initialForm }: FormArguments): string =>
  id !== undefined
    ? `id ${id}`
    : JSON.stringify([type, url, config.params, data, initialForm], (_name, value) =>
        typeof value === 'bigint' || value instanceof URLSearchParams ? `${value}` : value,
      );

const createFormController = (host: Host<FormArguments>): Controller<RequestState, FormArguments> => {
  const { id, initialForm, store, source } = host.options;
  if (typeof source !== 'function')
    throw new TypeError('useForm needs a function, such as form => client.Post(url, form).');
  const sample = sampleOf(host.options);
  // On a server, the next render is another user's.
  const client = sample?.config.ssr ? undefined : sample?.client;
  const model = client && id !== undefined ? sharedForm(client, id, initialForm) : createFormModel(client, initialForm);
  /** The component's own copy, where it may edit its state in place. */
  let working: Fields | undefined;
  let shown: Fields | undefined;
  let lastSubmitted = model.value;

  const viewOfForm = (): Fields => {
    shown = model.value;
    if (!host.editsState) return shown;
    // An edit made in place is in it already, and references into it have to stay good.
    const own = working && copy(working, shown) === shown ? working : copy(shown);
    working = own;
    return editable(own, () => {
      if (own === working) model.set(own);
    });
  };

  const methodFor = (form: Fields, args: unknown[]): unknown => host.options.source(copy(form), ...args);

  const request = new ShownRequest<Submit>(host, {
    firstMethod: () => methodFor(model.value, []),
    methodFor(trigger) {
      // A live form, such as a search, refetches what was submitted and not what has been typed since.
      if (!trigger.background) {
        lastSubmitted = model.value;
        trigger.submitted = lastSubmitted;
      }
      return methodFor(lastSubmitted, trigger.args);
    },
    succeeded({ submitted, manual }) {
      // What was typed since the submit stays, and so does a draft that an automatic submit was too early for.
      if (submitted !== model.value || (model.isRestoring && !manual)) return;
      if (host.options.resetAfterSubmiting) model.reset();
      else model.dropDraft();
    },
  });
  const state = request.state as State<RequestState> as State<FormState>;
  state.set({ form: viewOfForm() });

  const listener: FormListener = isRestored => {
    if (shown !== model.value) state.set({ form: viewOfForm() });
    if (isRestored) emit(host, 'onRestore', () => ({ form: copy(model.value) }));
  };

  const setForm = (form: Fields): void => {
    model.set(form);
    // It may not be mounted yet.
    listener();
  };

  const usual = request.behaviour();
  return createController(request.state, {
    ...usual,
    events: [...usual.events, 'onRestore'],
    start() {
      model.listeners.add(listener);
      listener();
      if (client) formsOf(client).mounted.add(model);
      // A form whose draft cannot be kept must fail before it submits.
      if (client && sample && store) model.keepDraft(draftNameOf(sample, host.options));
      usual.start();
    },
    stop() {
      usual.stop();
      model.listeners.delete(listener);
      if (client) formsOf(client).mounted.delete(model);
      model.flush();
    },
    actions: {
      ...usual.actions,
      update({ form, ...states }: Partial<FormState>) {
        if (form) setForm(form);
        request.update(states);
      },
      updateForm(change: Fields | ((form: Fields) => Fields | undefined)) {
        const form = copy(model.value);
        setForm(typeof change === 'function' ? (atOnce('updateForm', change(form)) ?? form) : { ...form, ...change });
      },
      reset() {
        model.reset();
        listener();
      },
    },
  });
};

export const formHook = <Framework>(bind: Bind): UseForm<Framework> =>
  ((source: FormArguments['source'], options?: unknown) => {
    const given = readOptions<FormArguments>('useForm', RULES, options, { source, immediate: false });
    return bind(createFormController, given, given.id);
  }) as never;
