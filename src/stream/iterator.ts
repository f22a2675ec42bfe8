import { Aborter } from '../core/values/aborter.ts';
import type { Listener } from './listen.ts';
import type { StreamMessage } from './message.ts';

type Step = IteratorResult<StreamMessage, undefined>;

const DONE: Step = { done: true, value: undefined };

/**
 * Hands messages over as they are asked for, and holds the stream back in between.
 * It is no generator, whose `return` would wait for the next message before it closed a silent connection.
 */
export class MessageIterator implements AsyncIterableIterator<StreamMessage, undefined> {
  readonly #listen: (listener: Listener) => Promise<void>;
  readonly #aborter = new Aborter();
  /** The calls of `next` that have no answer yet, oldest first. */
  readonly #asking: ((step: Step | Promise<Step>) => void)[] = [];
  #listening: Promise<void> | undefined;
  #resume: (() => void) | undefined;
  #isOver = false;
  /** Kept until `next` is called, so that a failure which nobody asks for is no unhandled rejection. */
  #failure: { error: unknown } | undefined;

  constructor(listen: (listener: Listener) => Promise<void>) {
    this.#listen = listen;
  }

  next(): Promise<Step> {
    if (this.#isOver) return this.#lastStep();
    return new Promise(answer => {
      this.#asking.push(answer);
      this.#listening ??= this.#start();
      this.#resume?.();
    });
  }

  async return(): Promise<Step> {
    this.#failure = undefined;
    this.#end();
    this.#aborter.abort();
    await this.#listening;
    return DONE;
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async #start(): Promise<void> {
    try {
      await this.#listen({ signal: this.#aborter, onMessage: message => this.#handOver(message) });
    } catch (error) {
      if (!this.#isOver) this.#failure = { error };
    }
    this.#end();
  }

  #handOver(value: StreamMessage): Promise<void> | undefined {
    this.#asking.shift()?.({ done: false, value });
    return this.#asking.length > 0 ? undefined : new Promise(resume => (this.#resume = resume));
  }

  #end(): void {
    this.#isOver = true;
    for (const answer of this.#asking.splice(0)) answer(this.#lastStep());
  }

  #lastStep(): Promise<Step> {
    const failure = this.#failure;
    this.#failure = undefined;
    return failure ? Promise.reject(failure.error) : Promise.resolve(DONE);
  }
}
