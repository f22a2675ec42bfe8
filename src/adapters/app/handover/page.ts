import { allClients } from '../../../core/client/clients.ts';
import { storedIdOf } from '../../../core/client/state.ts';
import { toResponded, type ClientSettings } from '../../../core/send/options.ts';
import { isSomebody, ownerOf } from '../../../core/send/place.ts';
import { hash } from '../../../core/values/hash.ts';
import { mergeHeaders } from '../../../core/wire/headers.ts';
import { queryAtOnce } from '../../../core/wire/url.ts';
import type { Sent } from '../../../hooks/ssr/payload.ts';
import { decode } from '../../storage/codec.ts';
import type { Mark } from './signature.ts';

export const FORMAT_VERSION = 1;

/** What a client is known by on both sides. */
interface Sender {
  /** A digest of its `id`, or else of its base URL. */
  name: string;
  /** Whether it has no `id`, and its side has no other client. Two such are the same, whatever their base URLs. */
  isOnly: boolean;
  /** Whether its side has a different client of the same name. Neither is then given anything. */
  hasTwin: boolean;
  /** A digest of its `identity`, if that names somebody. */
  owner?: string;
}

export interface Part extends Sender {
  entries: Sent[];
}

/** What one render of a server hands over to the browser. Its times are on the server's clock. */
export interface Page {
  version: number;
  startedAt: number;
  sentAt: number;
  /** Missing if it was rendered for nobody in particular: at build time, or for a cache. */
  marks?: Mark[];
  parts: Part[];
}

/** Tells two clients apart, but not a client from the one that a development server has reloaded it as. */
const shapeOf = ({ headers, params, beforeRequest, responded, plugins }: ClientSettings): string =>
  JSON.stringify([
    mergeHeaders(headers),
    queryAtOnce({ params }),
    `${beforeRequest}`,
    `${toResponded(responded).onSuccess}`,
    plugins.map(({ name }) => name),
  ]);

export const senderOf = (options: ClientSettings): Sender => {
  const name = storedIdOf(options);
  const owner = ownerOf(options);
  const others = allClients()
    .map(client => client.options)
    .filter(other => other !== options);
  return {
    name: hash(name),
    hasTwin: others.some(other => storedIdOf(other) === name && shapeOf(other) !== shapeOf(options)),
    isOnly: options.id === undefined && others.every(other => storedIdOf(other) === name),
    owner: isSomebody(owner) ? hash(`${owner}`) : undefined,
  };
};

export const partFor = ({ parts }: Page, options: ClientSettings): Part | undefined => {
  const { name, isOnly, hasTwin } = senderOf(options);
  const [part, another] = parts.filter(each => each.name === name || (each.isOnly && isOnly));
  return hasTwin || part?.hasTwin || another ? undefined : part;
};

/** Missing for a page of another release, as during a deployment: its data is fetched again. */
export const readPage = (text: string): Page | undefined => {
  const page = decode(text) as Page;
  return page.version === FORMAT_VERSION ? page : undefined;
};
