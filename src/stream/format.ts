import { detailsOf, Fault } from '../core/wire/fault.ts';
import { readMediaType } from '../core/wire/media-type.ts';

export type Format = 'sse' | 'ndjson';

const MEDIA_TYPES: Record<Format, string> = {
  sse: 'text/event-stream',
  ndjson: 'application/x-ndjson, application/jsonl',
};

/** The `Accept` header for a format, or for either. */
export const acceptFor = (format: Format | undefined): string =>
  format ? MEDIA_TYPES[format] : Object.values(MEDIA_TYPES).join(', ');

export const formatOf = (response: Response): Format => {
  const { essence } = readMediaType(response.headers.get('Content-Type'));
  if (essence === MEDIA_TYPES.sse) return 'sse';
  // It has no registered type, and so goes by many.
  if (/[/+](x-)?(ndjson|jsonl|json-?lines|stream\+json)$/.test(essence)) return 'ndjson';
  throw new Fault(
    'decode',
    `the content type is ${essence || 'missing'}, and not that of an event stream or NDJSON. If it is one, pass \`format\``,
    detailsOf(response),
  );
};
