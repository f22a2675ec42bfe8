import { createParser, type EventSourceMessage } from 'eventsource-parser';
import { UNNAMED_EVENT, type RawMessage } from './message.ts';

/** What an event stream says about connecting again, which outlasts the connection. */
export interface Resumption {
  /** Missing until the server has given one. Empty once it has taken it back. */
  lastEventId?: string;
  /** The server's `retry:`, in ms. */
  retry?: number;
}

/**
 * The parser reports only a block that has data, but the id of any block counts. So each gets one more line of data,
 * an empty one, which makes its data empty if it had none and else adds a line feed.
 */
const END_OF_BLOCK = 'data:\n\n';

/** Makes events of lines, by the rules of the HTML standard. */
export class EventAssembler {
  /** How many bytes the lines of the unfinished event have. */
  heldBytes = 0;
  readonly #resumption: Resumption;
  #block: EventSourceMessage = { data: '' };
  readonly #parser = createParser({
    onEvent: block => (this.#block = block),
    onRetry: retry => (this.#resumption.retry = retry),
  });

  constructor(resumption: Resumption) {
    this.#resumption = resumption;
    // It would take the letters "ï»¿" at the start of its first input for a byte-order mark.
    this.#parser.feed('');
  }

  /** Takes a line and its size in bytes, and gives the event that it finishes, if any. */
  add(line: string, bytes: number): RawMessage | undefined {
    if (line === '') return this.#finish();
    // Comments keep a connection alive, and may go on for ever with no empty line between them.
    if (line.startsWith(':')) return undefined;
    this.heldBytes += bytes;
    this.#parser.feed(`${line}\n`);
    return undefined;
  }

  #finish(): RawMessage | undefined {
    this.heldBytes = 0;
    this.#parser.feed(END_OF_BLOCK);
    const { data, event = UNNAMED_EVENT, id = this.#resumption.lastEventId } = this.#block;
    this.#resumption.lastEventId = id;
    return data === '' ? undefined : { data: data.slice(0, -1), event, id: id ?? '' };
  }
}
