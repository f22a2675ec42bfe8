import { copyMethod, type Method } from '../core/send/method.ts';
import { openPlace, recordSnapshot } from '../core/send/place.ts';
import { mergeHeaders } from '../core/wire/headers.ts';
import { ownHeadersOf } from '../credentials/own-parts.ts';
import { acceptFor, type Format } from './format.ts';

/** No method is given this number, so a stream never has the entry of a plain send, whose callers could join or cancel it. */
const SERIAL_OF_STREAMS = 0;

/** A header has one character for each byte, and an id goes back as UTF-8. */
const toHeaderValue = (text: string): string =>
  Array.from(new TextEncoder().encode(text), byte => String.fromCharCode(byte)).join('');

/** Lets matchers find the method itself, as they would after a plain send. */
export const recordAsSent = (method: Method): void => {
  const place = openPlace(method);
  recordSnapshot(method, place);
  place.entry.release();
};

/** Matchers must not find a copy that serves one connection alone, so it has no name until its send has begun. */
const hideFromMatchers = ({ config }: Method): void => {
  const { name, beforeRequest } = config;
  config.name = undefined;
  config.beforeRequest = outgoing => {
    outgoing.config.name = name;
    return beforeRequest?.(outgoing);
  };
};

/** The copy of a method that asks for its stream, from after the last event if there was one. */
export const requestFor = (method: Method, format: Format | undefined, lastEventId: string | undefined): Method => {
  const request = copyMethod(method);
  const { config } = request;
  request.serial = SERIAL_OF_STREAMS;
  hideFromMatchers(request);
  // A `hitSource` knows the method by its key, which the changes below would alter.
  config.key = method.key;
  config.responseType = 'stream';
  config.needsLiveBody = true;
  // A browser would keep the body, and make a second stream from the same URL wait for the first.
  config.cache ??= 'no-store';
  // These are for a whole body, and `listen` applies what a stream can use of them.
  config.responded = undefined;
  config.transform = undefined;
  config.headers = mergeHeaders(
    config.headers,
    // The client's is meant for its plain requests.
    { Accept: acceptFor(format) },
    ownHeadersOf(method, name => name.toLowerCase() === 'accept'),
    lastEventId !== undefined && { 'Last-Event-ID': toHeaderValue(lastEventId) || null },
  );
  return request;
};
