import type { Method } from '../../core/send/method.ts';
import { currentUserOf, hasArrivedSince, hasChanged, hasLeft, type User } from '../../credentials/user.ts';
import type { Run, Trigger } from './run.ts';

export interface UserChange {
  /** Whether the last user has left. A visitor who signs in has not. */
  isGone: boolean;
  /** Whether there is somebody new: by the client's `identity`, or by the word of the server. */
  isArrival: boolean;
}

/** The user whose data a hook shows, and what the hook has sent for them. */
export class Viewer {
  /** Whether the hook has begun a run for anybody. */
  hasRun = false;
  /** Whether it has since the user last changed. */
  isServed = false;
  /** Whether the last run was for a user who has left. */
  isOrphaned = false;
  /** Whether the last run was one that a hook which is mounted afresh would make too. */
  wasRoutine = false;
  /** Missing until the first run, or the preview of it. */
  #user: User | undefined;
  /** The client's count of withdrawals at that time. Missing for a write, whose outcome is not withdrawn. */
  #withdrawalCount: number | undefined;

  get hasLeft(): boolean {
    return this.#user !== undefined && (hasLeft(this.#user) || this.#wasWithdrawn);
  }

  get #wasWithdrawn(): boolean {
    return this.#withdrawalCount !== undefined && this.#withdrawalCount !== this.#user?.state.withdrawalCount;
  }

  /** The first render may show a user's cached data, and they may leave before the hook starts. */
  notePreview(method: Method): void {
    this.#note(currentUserOf(method.client), method.isRead);
  }

  noteRun(run: Trigger & Pick<Run, 'method' | 'user'>, sendsOnMount: boolean): void {
    // A refresh that comes before the hook has started takes the place of its first send.
    const isRefresh = run.background && this.hasRun;
    if (!isRefresh) this.wasRoutine = run.method.isRead && (sendsOnMount || (!run.manual && run.args.length === 0));
    this.#note(run.user, run.method.isRead);
    this.hasRun = true;
    this.isServed = true;
    this.isOrphaned = false;
  }

  /** How the user has changed since the last call, if they have. */
  takeChange(): UserChange | undefined {
    const user = this.#user;
    if (!user || !(hasChanged(user) || this.#wasWithdrawn)) return undefined;
    const change = { isGone: this.hasLeft, isArrival: hasArrivedSince(user) || this.#wasWithdrawn };
    this.#note(currentUserOf(user.client), this.#withdrawalCount !== undefined);
    this.isServed = false;
    this.isOrphaned ||= change.isGone;
    return change;
  }

  #note(user: User, isReading: boolean): void {
    this.#user = user;
    this.#withdrawalCount = isReading ? user.state.withdrawalCount : undefined;
  }
}
