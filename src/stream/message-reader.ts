import { Fault } from '../core/wire/fault.ts';
import { EventAssembler, type Resumption } from './event-stream.ts';
import type { Format } from './format.ts';
import { LineSplitter } from './lines.ts';
import { UNNAMED_EVENT, type RawMessage } from './message.ts';

const DEFAULT_MAX_BYTES = 2 ** 24;

/** Makes messages of one connection's bytes. However they are split, it gives the same ones, and fails at the same one. */
export class MessageReader {
  readonly #lines = new LineSplitter();
  readonly #decoder: TextDecoder;
  /** Missing for NDJSON, where each line is a message. */
  readonly #events: EventAssembler | undefined;
  readonly #maxBytes: number;
  #isAtStart = true;

  constructor(format: Format, resumption: Resumption, maxBytes = DEFAULT_MAX_BYTES) {
    // The standard has an event stream replace what is not UTF-8. In JSON that is an error.
    this.#decoder = new TextDecoder('utf-8', { fatal: format === 'ndjson', ignoreBOM: true });
    this.#events = format === 'sse' ? new EventAssembler(resumption) : undefined;
    this.#maxBytes = maxBytes;
  }

  /** The messages that a chunk finishes. */
  *read(chunk: Uint8Array): Generator<RawMessage> {
    for (const line of this.#lines.split(chunk)) {
      const message = this.#readLine(line);
      if (message) yield message;
    }
    this.#checkSize(this.#lines.unfinishedBytes);
  }

  /** What is left at the end of the body. A last line of NDJSON needs no line end, but an unfinished event is dropped. */
  *end(): Generator<RawMessage> {
    const message = this.#events ? undefined : this.#readLine(this.#lines.finish());
    if (message) yield message;
  }

  #readLine(bytes: Uint8Array): RawMessage | undefined {
    this.#checkSize(bytes.length);
    const text = bytes.length === 0 ? '' : this.#decode(bytes);
    const line = this.#isAtStart ? text.replace(/^\ufeff/, '') : text;
    this.#isAtStart = false;
    if (this.#events) return this.#events.add(line, bytes.length);
    return line.trim() === '' ? undefined : { data: line, event: UNNAMED_EVENT, id: '' };
  }

  #decode(bytes: Uint8Array): string {
    try {
      return this.#decoder.decode(bytes);
    } catch (cause) {
      throw new Fault('decode', 'a message is not UTF-8', { cause });
    }
  }

  #checkSize(lineBytes: number): void {
    if ((this.#events?.heldBytes ?? 0) + lineBytes > this.#maxBytes)
      throw new Fault('decode', `a message is over maxMessageBytes (${this.#maxBytes})`, {});
  }
}
