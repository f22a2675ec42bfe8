import { startTimer, type Timer } from '../../core/values/timer.ts';
import type { Host } from '../controller/controller.ts';
import type { Inputs } from '../controller/inputs.ts';

/** How long a page that was set waits for the render that may bring new filters with it, in ms. */
const LONGEST_WAIT_FOR_RENDER = 100;

/** Tells a page that was set together with the filters, as a router does on Back, from one that new filters outdate. */
export class PageChoice {
  readonly #inputs: Pick<Inputs, 'haveChanged'>;
  readonly #host: Host;
  #isStanding = false;
  #timer: Timer | undefined;

  constructor(inputs: Pick<Inputs, 'haveChanged'>, host: Host) {
    this.#inputs = inputs;
    this.#host = host;
  }

  /** `isTurn` says whether it is another page than before. */
  made(isTurn: boolean): void {
    this.#isStanding = true;
    this.stop();
    // Solid 2 applies this tick's writes in a microtask, which may be queued after the first of these.
    if (this.#host.read) return queueMicrotask(() => queueMicrotask(() => this.#review()));
    // Here only a render brings inputs.
    this.#timer = startTimer(() => this.#review(), LONGEST_WAIT_FOR_RENDER);
    if (isTurn) this.#host.requestRender?.();
  }

  sync(): void {
    if (!this.#host.isRenderDue) this.#review();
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

  /** If no new filters have come with the page by now, later ones outdate it. */
  #review(): void {
    this.stop();
    this.#isStanding &&= this.#inputs.haveChanged();
  }
}
