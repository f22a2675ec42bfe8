/**
 * One event of an event stream, or one line of NDJSON.
 *
 * @example
 * const isDone = ({ event }: StreamMessage) => event === 'done';
 */
export interface StreamMessage<Data = unknown> {
  data: Data;
  /** The event's name. It is `message` if the server gave none, and always in NDJSON. */
  event: string;
  /** The last id that the server gave, with this event or before it. Empty if there is none. */
  id: string;
}

/** A message whose data is still text. */
export type RawMessage = StreamMessage<string>;

export const UNNAMED_EVENT = 'message';

/** The type of a message's data: the method's own if it declares one, and else what `parse` gives. */
export type MessageData<Data, Parsed> = unknown extends Data ? Parsed : Data;
