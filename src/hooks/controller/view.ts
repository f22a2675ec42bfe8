import type { Method } from '../../core/send/method.ts';
import { isSameRequest } from '../../core/send/place.ts';
import { atOnce } from '../../core/values/callbacks.ts';
import { copy } from '../../core/values/copy.ts';
import type { RequestOptions } from '../types.ts';
import type { Host } from './controller.ts';

type Select = RequestOptions['select'];

/** Makes what a hook shows of an answer, and knows which answer is on screen. */
export class View {
  /** Set while the answer is one that was found in the cache before this method's credentials were known. */
  unconfirmed: Method | undefined;
  readonly #host: Host<RequestOptions>;
  #answer: { data: unknown; method: Method; select: Select } | undefined;
  /** The last view made, whose unchanged parts the next one reuses. */
  #last: unknown;

  constructor(host: Host<RequestOptions>) {
    this.#host = host;
  }

  get hasAnswer(): boolean {
    return this.#answer !== undefined;
  }

  isForAnother(method: Method): boolean {
    return this.#answer !== undefined && !isSameRequest(this.#answer.method, method);
  }

  show(data: unknown, method: Method): unknown {
    const { options } = this.#host;
    const view = this.of(data, method, options);
    this.#answer = { data, method, select: options.select };
    this.unconfirmed = undefined;
    return view;
  }

  /** Gives whether this answer is the one on screen, which is then known to be for the method. */
  confirm(data: unknown, method: Method): boolean {
    const answer = this.#answer;
    if (!answer || answer.data !== data || answer.select !== this.#host.options.select) return false;
    answer.method = method;
    this.unconfirmed = undefined;
    return true;
  }

  /** For data that is no answer: `initialData`, or what the component has set. */
  forget(): void {
    this.#answer = undefined;
    this.unconfirmed = undefined;
  }

  /** The view for a render that has brought another `select`. */
  preview(options: RequestOptions): { data: unknown } | undefined {
    const answer = this.#answer;
    return answer && answer.select !== options.select
      ? { data: this.of(answer.data, answer.method, options) }
      : undefined;
  }

  of(data: unknown, method: Method, { select }: RequestOptions): unknown {
    const mayBeEdited = this.#host.editsState && method.config.copy !== false;
    if (select) this.#last = copy(atOnce('select', select(copy(data))), this.#last);
    else this.#last = mayBeEdited ? copy(data, this.#last) : data;
    return this.#last;
  }
}
