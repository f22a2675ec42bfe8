import { join, resolve } from 'node:path';
import { inLine } from '../../../timing/in-line.ts';
import { decode, encode } from '../codec.ts';
import { digest } from '../digest.ts';
import { createKeyValueStore, type KeyValueStore, type Values } from '../key-value-store.ts';
import { withSharing, type Locks } from '../sharing.ts';
import { FORMAT_VERSION } from '../shelf.ts';
import { takeLocks } from './file-locks.ts';
import { createFileShelf } from './file-shelf.ts';
import { createTicket, publish, readText, removeFile, writeText } from './files.ts';
import { createSweeper } from './sweep.ts';

export interface FileStorageOptions {
  /** A folder on a local disk, made when first needed. */
  directory: string;
}

/**
 * A store in files that the processes of one machine can share.
 *
 * @example
 * const client = createClient({ l2Cache: fileStorage({ directory: '.cache' }) });
 */
export const fileStorage = (options: FileStorageOptions): KeyValueStore => {
  if (typeof options?.directory !== 'string' || !options.directory)
    throw new TypeError('fileStorage: `directory` must be the path of a folder, as in `{ directory: ".cache" }`.');

  // A folder of its own, since a sweep deletes what it cannot read.
  const root = resolve(options.directory, `reqwell-v${FORMAT_VERSION}`);
  const requestSweep = createSweeper(root);

  /** Work on one key ends in the order that it was asked for, as it does in every other store. */
  const inTurn = <Result>(key: string, work: (path: string) => Promise<Result>): Promise<Result> => {
    const path = join(root, 'values', digest(key));
    return inLine(path, () => work(path));
  };

  const values: Values = {
    get: async key => decode((await inTurn(key, readText)) ?? 'null'),
    async set(key, value) {
      const text = encode(value);
      await inTurn(key, async path => {
        const draft = join(root, 'drafts', createTicket(digest(key)));
        await writeText(draft, text, { flush: true });
        await publish(draft, path);
      }).finally(requestSweep);
    },
    remove: key => inTurn(key, removeFile),
  };

  const locks: Locks = {
    take: (channels, lease) => takeLocks(join(root, 'locks'), channels.map(digest), lease).finally(requestSweep),
  };

  const store = createKeyValueStore(values, prefix =>
    createFileShelf(join(root, 'cache', digest(prefix)), requestSweep),
  );
  return withSharing(store, { locks });
};
