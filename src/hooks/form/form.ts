import { copy } from '../../core/copy.ts';
import { isolate } from '../../core/isolate.ts';
import { Method } from '../../core/method.ts';
import type { Controller, Host } from '../controller.ts';
import { RequestController, type RequestArguments, type RequestState } from '../request.ts';
import { withTask } from '../runner.ts';
import type { Bind, States } from '../states-hook.ts';
import type { RequestOptions, RequestResult } from '../types.ts';
import { editable } from './editable.ts';
import { createFormModel, formsOf, sharedForm, type Fields, type FormListener } from './model.ts';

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
  /** The form as each run submitted it. */
  const submitted = new WeakMap<object, Fields>();
  /** The component's own copy, where it may edit its state in place. */
  let working: Fields | undefined;
  let shown: Fields | undefined;
  let lastSubmitted = model.value;

  const viewOfForm = (): Fields => {
    shown = model.value;
    if (!host.editsState) return shown;
    // An edit made in place is in it already, and references into it have to stay good.
    const own = (working = working && copy(working, shown) === shown ? working : copy(shown));
    return editable(own, () => own === working && model.set(own));
  };

  const sourceForForm = (...args: unknown[]): unknown => host.options.source(copy(model.value), ...args);
  const requestHost: Host<RequestArguments> = Object.create(host, {
    options: { get: () => ({ ...host.options, source: sourceForForm }) },
  });

  const request = new RequestController(requestHost);
  const startRequest = request.start.bind(request);

  withTask(request, {
    methodFor(run) {
      // A live form, such as a search, refetches what was submitted and not what has been typed since.
      if (!run.background) submitted.set(run, (lastSubmitted = model.value));
      return host.options.source(copy(lastSubmitted), ...run.args);
    },
    succeeded(run) {
      // What was typed since the submit stays, and so does a draft that an automatic submit was too early for.
      if (submitted.get(run) !== model.value || (model.isRestoring && !run.manual)) return;
      if (host.options.resetAfterSubmiting) model.reset();
      else model.dropDraft();
    },
    // Not `started`: a form whose draft cannot be kept must fail before it submits.
    start() {
      model.listeners.add(listener);
      listener();
      if (client) formsOf(client).mounted.add(model);
      if (client && store) model.keepDraft(draftNameOf(sample!, host.options));
      startRequest();
    },
    stopped() {
      model.listeners.delete(listener);
      if (client) formsOf(client).mounted.delete(model);
      model.flush();
    },
  });
  request.set({ form: viewOfForm() } as Partial<FormState>);

  const listener: FormListener = isRestored => {
    if (shown !== model.value) request.set({ form: viewOfForm() } as Partial<FormState>);
    for (const [name, handler] of isRestored ? host.handlers : []) {
      if (name === 'onRestore') void isolate(() => handler({ form: copy(model.value) } as never));
    }
  };

  const setForm = (form: Fields): void => {
    model.set(form);
    // It may not be mounted yet.
    listener();
  };

  const updateStates = request.actions.update!;
  request.events.push('onRestore');
  Object.assign(request.actions, {
    update({ form, ...states }: Partial<FormState>) {
      if (form) setForm(form);
      updateStates(states as never);
    },
    updateForm(change: Fields | ((form: Fields) => Fields | undefined)) {
      const form = copy(model.value);
      setForm(typeof change === 'function' ? (change(form) ?? form) : { ...form, ...change });
    },
    reset() {
      model.reset();
      listener();
    },
  });
  return request;
};

export const formHook = <Framework>(bind: Bind): UseForm<Framework> =>
  ((source: FormArguments['source'], options?: FormArguments) =>
    bind(createFormController, { ...options, immediate: !!options?.immediate, source }, options?.id)) as never;
