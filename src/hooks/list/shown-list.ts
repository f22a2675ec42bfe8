import type { Method } from '../../core/send/method.ts';
import type { Reply } from '../../core/send/reply.ts';
import { ignore } from '../../core/values/callbacks.ts';
import type { Behaviour, Host } from '../controller/controller.ts';
import { Follower, previewSend, type News, type Reactions } from '../controller/follower.ts';
import { Inputs } from '../controller/inputs.ts';
import { AT_REST, toMethod, wasNotForIt, type Run, type RunState, type Trigger } from '../controller/run.ts';
import { RUN_EVENTS, Runner, type Task } from '../controller/runner.ts';
import { initialDataOf } from '../controller/shown-request.ts';
import { State, type Patch } from '../controller/state.ts';
import { subjectOf } from '../controller/subject.ts';
import type { UserChange } from '../controller/viewer.ts';
import { isEcho } from './echoes.ts';
import { RowFinder, type Edit } from './edits.ts';
import { PageSource, type Fetched, type ListRun } from './page-source.ts';
import { emptyList, withPages, withRows, type KeyOf, type List, type Page } from './pages.ts';
import { keyOfRow, readPage, type PageOptions } from './read-page.ts';

export interface ListArguments extends PageOptions {
  source: (...args: unknown[]) => unknown;
}

export type ListState = RunState & { data: unknown[] };

/** How one kind of list goes about its pages. */
export interface ListTask<Fields, Own>
  extends
    Required<Pick<Task<Fields, Own & ListRun>, 'load' | 'show'>>,
    Pick<Task<Fields, Own & ListRun>, 'succeeded'>,
    Pick<Reactions, 'release'> {
  /** The method of the page that the list starts with, which stands for its query. */
  firstMethod(options: ListArguments): unknown;
  methodFor(trigger: Trigger & Own & ListRun): unknown;
  /** What to show until the run is answered. It is also asked for the first render, so it must send nothing. */
  begin(run: Trigger & Own & ListRun & { method: Method }): Patch<Fields>;
  /** The state to show beside a failure, or after an abort. */
  showFailure(run?: Trigger & Own & ListRun): Patch<Fields>;
  /** Whether a page that someone else has fetched or set fits the others. */
  fits(page: Page, index: number, isFetched: boolean): boolean;
  /** The fields that follow from the pages. */
  fieldsOf(list: List): Partial<Fields>;
  derive(): Partial<Fields>;
}

const nextChange = (state: State<object>): Promise<void> =>
  new Promise(resolve => {
    const unsubscribe = state.subscribe(() => {
      unsubscribe();
      resolve();
    });
  });

/** Holds a list's pages, shows their rows and follows them. Both lists are made around one of these. */
export class ShownList<Fields extends ListState, Own> implements Task<Fields, Own & ListRun>, Reactions {
  readonly state: State<Fields>;
  readonly runner: Runner<Fields, Own & ListRun>;
  readonly follower: Follower;
  readonly inputs: Inputs<ListArguments>;
  readonly source: PageSource;
  readonly finder: RowFinder;
  readonly keyOf: KeyOf;
  list = emptyList();
  /** Those of the last send, which every later one keeps. */
  args: unknown[] = [];
  /** Whether the pages are on screen only until fresh ones come, so that nothing may be joined to them. */
  isStale = true;
  readonly #host: Host<ListArguments>;
  readonly #task: ListTask<Fields, Own>;
  /** The subject of the pages on screen, and that of the latest run. */
  #shownQuery: string | undefined;
  #query: string | undefined;
  #isRefetchDue = false;
  /** Whether the inputs have moved on without a send. */
  #isDetached = false;
  /** Whether the pages were found in the cache before their request's credentials were known. */
  #isUnconfirmed = false;
  /** Whether the app has edited the rows since they were last all fetched. */
  #hasEdits = false;

  constructor(host: Host<ListArguments>, task: ListTask<Fields, Own>) {
    this.#host = host;
    this.#task = task;
    this.keyOf = row => keyOfRow(row, host.options);
    this.source = new PageSource(host);
    this.finder = new RowFinder(this.keyOf);
    this.state = new State(() => task.derive());
    this.runner = new Runner(host, this.state, this);
    this.follower = new Follower(this.runner, this);
    this.inputs = new Inputs(host, {
      send: () => void this.runner.run({ args: this.args }),
      methodFor: options => task.firstMethod(options),
    });
  }

  /** Whether the pages on screen are for what the latest run asks. */
  get isSameQuery(): boolean {
    return this.#shownQuery === this.#query;
  }

  /** Whether the list has sent anything that it could refresh. */
  get hasQuery(): boolean {
    return this.source.client !== undefined && !this.#isDetached;
  }

  /** Whether the handler still gives the query that is on screen. */
  asksTheSame(): boolean {
    return this.#queryNow() === this.#shownQuery;
  }

  /** Resolves when no run is under way or due. It waits for nothing where none is. */
  async untilIdle(): Promise<void> {
    while (this.runner.latest || this.#isRefetchDue) {
      await (this.runner.latest ? nextChange(this.state) : undefined);
    }
  }

  /** Sets the first state, and gives what both lists do alike. `edit` is what `insert`, `remove` and `replace` end in. */
  behaviour(
    firstMethod: () => unknown,
    edit: (edit: Edit) => Promise<unknown>,
  ): Behaviour<Fields, ListArguments> & { list: ShownList<Fields, Own> } {
    const { runner, follower, inputs, finder } = this;
    this.reset();
    this.state.set(
      previewSend(this.#host.options, firstMethod, first => {
        runner.viewer.notePreview(first.method);
        return this.#turnTo(first as Run & Own);
      }),
    );
    const indexOf = (position: unknown): number => finder.indexOf(this.list.rows, position);
    const apply = async (describe: () => Edit): Promise<void> => {
      runner.noticeUser();
      this.#hasEdits = true;
      await edit(describe());
    };
    return {
      list: this,
      events: RUN_EVENTS,
      readInputs: () => inputs.read(),
      preview: options => this.#preview(options),
      sync() {
        follower.sync();
        inputs.sync();
      },
      start() {
        follower.start();
        inputs.start();
      },
      stop() {
        inputs.stop();
        follower.stop();
      },
      actions: {
        send: (...args) => runner.run({ args, manual: true }),
        abort: () => this.#abort(),
        update: (patch: Partial<Fields>) => this.update(patch),
        insert: (item, position = 0) => apply(() => finder.insertion(this.list.rows, item, position)),
        remove: (...positions) => apply(() => ({ indexes: positions.map(indexOf), deleteCount: 1, items: [] })),
        replace: (item, position) => apply(() => ({ indexes: [indexOf(position)], deleteCount: 1, items: [item] })),
      },
    };
  }

  update(patch: Partial<Fields>): void {
    if (patch.data) this.hold(withRows(this.list, patch.data, this.list.ends, this.keyOf));
    this.state.set(patch);
  }

  /** Runs, and resolves when that ends, however it ends: a failure is in `error`. */
  async run(trigger: Partial<Trigger & Own & ListRun>): Promise<void> {
    await this.runner.run({ args: this.args, ...trigger }).catch(ignore);
  }

  /** Drops every cached page and starts again. The rows stay on screen until there are fresh ones. */
  reload(): Promise<void> {
    this.source.drop();
    this.isStale = true;
    return this.run({ isReload: true } as Partial<Trigger & Own & ListRun>);
  }

  /** Fetches a page for a run, and follows it meanwhile. */
  async fetch(run: Run & ListRun, position: unknown, given: unknown, force = run.force): Promise<Fetched> {
    const method = toMethod(given);
    if (!method) throw new TypeError('The handler gave a method for one page of the list, but none for another.');
    if (this.runner.latest === run && method !== run.method) this.follower.follow([method], Infinity);
    return { position, method, reply: await this.source.send(method, { ...run, force }) };
  }

  /** Shows these pages in the place of those from `start` on, as the answer to the latest run. */
  take(start: number, pages: Page[]): Partial<Fields> {
    const fields = this.hold(withPages(this.list, start, Infinity, pages, this.keyOf));
    this.#shownQuery = this.#query;
    this.isStale = false;
    if (start === 0) this.#hasEdits = false;
    this.follower.follow(
      pages.flatMap(page => page.method ?? []),
      start,
    );
    return { ...fields, loading: false };
  }

  /** The same for pages of which some are on screen already, in other places. */
  takeAround(pages: Page[]): Partial<Fields> {
    this.hold(emptyList());
    return this.take(0, pages);
  }

  /** Makes a list the one on screen, and gives its fields. */
  hold(list: List): Partial<Fields> {
    // A list that shares its places with the last has only grown.
    if (list.places !== this.list.places) this.finder.remember(this.list.rows);
    this.list = list;
    return { data: list.rows, ...this.#task.fieldsOf(list) };
  }

  /** Takes the rows off the screen. The total stays if it is still that of the query. */
  empty(): Partial<Fields> {
    const total = this.isSameQuery ? this.list.total : undefined;
    this.#shownQuery = this.#query;
    this.isStale = true;
    return this.hold({ ...emptyList(), total });
  }

  /* What the runner asks. */

  methodFor(trigger: Trigger & Own & ListRun): unknown {
    // New filters start the list again, whatever was asked for.
    if (this.inputs.take()) {
      Object.assign(trigger, { hasNewInputs: true, background: false });
      this.isStale = true;
    }
    this.args = trigger.args;
    return this.#task.methodFor(trigger);
  }

  begin(run: Run & Own & ListRun): Patch<Fields> {
    this.source.client = run.method.client;
    this.#isDetached = false;
    const patch = this.#turnTo(run);
    this.follower.follow([run.method], this.#followedCount());
    return patch;
  }

  load(method: Method, run: Run & Own & ListRun): Promise<Reply> {
    return this.#task.load(method, run);
  }

  show(run: Run & Own & ListRun, data: unknown): Patch<Fields> {
    this.#isUnconfirmed = false;
    return this.#task.show(run, data);
  }

  succeeded(run: Run & Own & ListRun): void {
    if (this.follower.isActive && run.fetched?.some(page => page.reply?.stale)) this.refetch();
    this.#task.succeeded?.(run);
  }

  showFailure(error: unknown, run?: Run & Own & ListRun): Patch<Fields> {
    if (run && wasNotForIt(this.#isUnconfirmed ? run.method : undefined, run, error)) return this.empty();
    return this.#task.showFailure(run);
  }

  skipped(hasMethod: boolean): void {
    this.#isDetached = true;
    if (hasMethod) return;
    this.follower.follow([]);
    this.reset();
  }

  userChanged(change: UserChange): void {
    if (change.isGone) this.release();
    this.follower.changeUser(change);
  }

  /* What the follower asks. */

  refetch(isEcho?: boolean): void {
    if (this.source.isDropping) return;
    this.isStale = true;
    if (this.#isRefetchDue) return;
    this.#isRefetchDue = true;
    // One write invalidates many pages, each of which comes here.
    queueMicrotask(() => {
      this.#isRefetchDue = false;
      this.isStale = true;
      const trigger = { args: this.args, background: true, isEcho } as Trigger & Partial<Own & ListRun>;
      if (this.follower.isActive && !this.#isDetached) void this.runner.run(trigger);
    });
  }

  adopt({ data, method, index, change, entry }: News): void {
    const earlier = this.list.pages[index];
    // Beyond the pages held are the ones on their way.
    if (earlier?.method !== method) return;
    // A patch of a page that an edit has dropped still has the rows from before the edit.
    if (this.#hasEdits && entry.shown.status === 'invalid') return;
    const page = this.source.read({ position: earlier.position, method }, data);
    const isFetched = change === 'fetched';
    if (!isFetched) page.length = Math.max(page.length, earlier.length);
    if (this.#task.fits(page, index, isFetched))
      this.state.set(this.hold(withPages(this.list, index, 1, [page], this.keyOf)));
    else if (isFetched && isEcho(entry)) this.isStale = true;
    else this.refetch(true);
  }

  reset(): void {
    this.runner.latest = undefined;
    this.#shownQuery = undefined;
    this.isStale = true;
    this.state.set(AT_REST as Partial<Fields>, this.hold(this.#initialList(this.#host.options)));
  }

  release(): void {
    this.#task.release?.();
  }

  #turnTo(run: Trigger & Own & ListRun & { method: Method }): Patch<Fields> {
    this.#query = this.#queryNow();
    if (!this.isSameQuery) this.isStale = true;
    const earlier = this.list;
    const patch = this.#task.begin(run);
    this.#isUnconfirmed ||= this.runner.variant === undefined && this.list !== earlier;
    return patch;
  }

  #queryNow(): string | undefined {
    const first = toMethod(this.#task.firstMethod(this.#host.options));
    return first && subjectOf(first);
  }

  /** How many of the pages on screen are those that the follower starts with. */
  #followedCount(): number {
    const { pages } = this.list;
    return this.isSameQuery && pages.at(-1)?.method === this.follower.methodAt(pages.length - 1) ? pages.length : 0;
  }

  #abort(): void {
    const run = this.runner.latest;
    this.runner.abort();
    if (run) this.state.set(this.#task.showFailure(run));
  }

  #initialList(options: ListArguments): List {
    const initialData = initialDataOf(options);
    return withPages(emptyList(), 0, 0, initialData ? [readPage(initialData, options)] : [], this.keyOf);
  }

  #preview(options: ListArguments): Partial<Fields> | undefined {
    const dropsAtOnce = options.keepPrevious === false && !options.debounce && this.inputs.haveChanged(options);
    if (!this.runner.viewer.hasLeft && !dropsAtOnce) return undefined;
    const list = dropsAtOnce ? emptyList() : this.#initialList(options);
    return { data: list.rows, loading: dropsAtOnce, error: undefined, ...this.#task.fieldsOf(list) };
  }
}
