import type { Method } from '../../core/send/method.ts';
import { Viewer, type UserChange } from './viewer.ts';

/** Notices a change of user for a hook that follows no entry, and so hears of none from the cache. */
export class UserWatch {
  readonly #viewer = new Viewer();
  readonly #onChange: (change: UserChange) => void;
  #method: Method | undefined;
  #isActive = false;
  #unlistens: (() => void)[] = [];

  constructor(onChange: (change: UserChange) => void) {
    this.#onChange = onChange;
  }

  /** For a render, which comes before the hook has reacted. */
  get hasLeft(): boolean {
    return this.#viewer.hasLeft;
  }

  /** What the hook shows from now on is for the current user of this method's client. */
  note(method: Method): void {
    this.#method = method;
    this.#viewer.notePreview(method);
    this.#listen();
  }

  notice(): void {
    const change = this.#viewer.takeChange();
    if (change) this.#onChange(change);
  }

  start(): void {
    this.#isActive = true;
    this.#listen();
    this.notice();
  }

  stop(): void {
    this.#isActive = false;
    this.#listen();
  }

  #listen(): void {
    for (const unlisten of this.#unlistens) unlisten();
    const events = this.#isActive ? this.#method?.client.state().events : undefined;
    const notice = (): void => this.notice();
    this.#unlistens = events ? [events.on('cleared', notice), events.on('invalidated', notice)] : [];
  }
}
