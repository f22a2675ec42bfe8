import { startTimer, type Timer } from '../../core/values/timer.ts';
import type { Inputs } from '../controller/inputs.ts';

/** How long a page that was set waits for the render that may bring new filters with it, in ms. */
const LONGEST_WAIT_FOR_RENDER = 100;

/** Tells a page that was set together with the filters, as a router does on Back, from one that new filters outdate. */
export class PageChoice {
  readonly #inputs: Pick<Inputs, 'haveChanged'>;
  /** Whether inputs can be read at any time, and not only as a render brings them. */
  readonly #canRead: boolean;
  #isStanding = false;
  #timer: Timer | undefined;

  constructor(inputs: Pick<Inputs, 'haveChanged'>, canRead: boolean) {
    this.#inputs = inputs;
    this.#canRead = canRead;
  }

  made(): void {
    this.#isStanding = true;
    this.stop();
    if (this.#canRead) queueMicrotask(() => this.review());
    else this.#timer = startTimer(() => this.review(), LONGEST_WAIT_FOR_RENDER);
  }

  /** If no new filters have come with it by now, later ones outdate it. */
  review(): void {
    this.stop();
    this.#isStanding &&= this.#inputs.haveChanged();
  }

  /** For a send with new filters: whether the page stays. */
  take(): boolean {
    const isStanding = this.#isStanding;
    this.#isStanding = false;
    return isStanding;
  }

  stop(): void {
    clearTimeout(this.#timer);
  }
}
