import type { Fields } from '../../../core/values/kinds.ts';
import type {
  Action,
  Controller,
  ControllerFactory,
  Host,
  MountAwareOptions,
  Rendered,
} from '../../../hooks/controller/controller.ts';
import { commitClients, NO_CLIENTS, type ClientHistory } from './subject.ts';

/** What lasts for as long as a hook's component does, and what its last committed render used. */
export class Committed {
  controller: Pick<Controller, 'actions'> | undefined;
  shown: Fields | undefined;
  clients: ClientHistory = NO_CLIENTS;
  /** Whether the hook has asked for a render since. */
  hasOwnNews = false;
  /** How many renders the hook has asked for through `requestRender`. */
  requestCount = 0;
  readonly requestRender: () => void;
  #actions: Record<string, Action> | undefined;

  constructor(render: (count: number) => void) {
    const requestRender = (): void => render(++this.requestCount);
    this.requestRender = requestRender;
  }

  /** The same functions for every render, which call the controller that is on screen. */
  actionsLike(first: Pick<Controller, 'actions'>): Record<string, Action> {
    if (this.#actions) return this.#actions;
    const actions: Record<string, Action> = {};
    for (const name in first.actions) {
      const lasting: Action = (...args) => (this.controller ?? first).actions[name]?.(...args);
      actions[name] = lasting;
    }
    return (this.#actions = actions);
  }
}

/** What one render hands to its commit. */
export interface Render<Options> extends Pick<Host<Options>, 'options' | 'used' | 'handlers'> {
  shown: Fields;
  clients: ClientHistory;
  renderedCount: number;
}

/** One controller, with what React needs to read it. A hook gets a new one when its subject changes. */
export class Mount<Options> {
  readonly host: Host<Options>;
  readonly controller: Controller<Fields, Options>;
  readonly subscribe: (render: () => void) => () => void;
  readonly getServerSnapshot: () => Fields;
  serverSnapshot: Fields | undefined;
  readonly #committed: Committed;

  constructor(
    createController: ControllerFactory<Options>,
    options: Options,
    committed: Committed,
    rendered?: Rendered,
  ) {
    const host: Host<Options> = { options, handlers: [], used: new Set(), requestRender: committed.requestRender };
    const getServerSnapshot = (): Fields =>
      (this.serverSnapshot ??= createController({ ...host, hydrating: true, rendered }).getSnapshot() as Fields);
    const subscribe = (render: () => void): (() => void) => this.#listen(render);
    this.host = host;
    this.controller = createController(host) as Controller<Fields, Options>;
    this.getServerSnapshot = getServerSnapshot;
    this.subscribe = subscribe;
    this.#committed = committed;
  }

  /** Gives the function that takes the render back. */
  commit({ options, handlers, shown, clients, renderedCount }: Render<Options>): () => void {
    const { host, controller } = this;
    const committed = this.#committed;
    committed.controller = controller;
    committed.shown = shown;
    if (clients !== committed.clients) committed.clients = commitClients(clients);
    committed.hasOwnNews = false;
    host.options = options;
    host.handlers = handlers;
    host.isRenderDue = renderedCount < committed.requestCount;
    controller.sync?.();
    const onUnmount = (options as MountAwareOptions).middleware?.onMount?.(controller.actions);
    return () => {
      host.handlers = [];
      onUnmount?.();
    };
  }

  #listen(render: () => void): () => void {
    return this.controller.subscribe(() => {
      if (!this.#hasNews()) return;
      this.#committed.hasOwnNews = true;
      render();
    });
  }

  /** Whether a field that the component has read is no longer as it was rendered. */
  #hasNews(): boolean {
    const snapshot = this.controller.getSnapshot();
    const { shown } = this.#committed;
    for (const name of this.host.used) if (snapshot[name] !== shown?.[name]) return true;
    return false;
  }
}
