import { randomUUID } from 'node:crypto';
import { access, mkdir, open, readdir, readFile, rename, rm, unlink } from 'node:fs/promises';
import { dirname } from 'node:path';
import { decode } from '../codec.ts';

/* Any file may vanish at any moment, because another process removed it. So here a missing file is no error. */

export const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

export const unlessMissing = <Result>(work: Promise<Result>): Promise<Result | undefined> =>
  work.catch(error => {
    if (codeOf(error) !== 'ENOENT') throw error;
    return undefined;
  });

/** Whether the file that the work is about was there. */
export const wasThere = async (work: Promise<void>): Promise<boolean> => !!(await unlessMissing(work.then(() => true)));

export const exists = (path: string): Promise<boolean> => wasThere(access(path));

/** Leaves out hidden files, such as the `.DS_Store` that a file manager puts wherever it looks. */
export const list = async (folder: string): Promise<string[]> =>
  ((await unlessMissing(readdir(folder))) ?? []).filter(name => !name.startsWith('.'));

export const readText = (path: string): Promise<string | undefined> => unlessMissing(readFile(path, 'utf8'));

/** Gives `undefined` for text that was cut short or damaged. */
export const decodeIfWhole = (text = ''): unknown => {
  try {
    return decode(text);
  } catch {
    return undefined;
  }
};

export const readRecord = async (path: string): Promise<unknown> => decodeIfWhole(await readText(path));

export const removeFile = (path: string): Promise<void> => unlessMissing(unlink(path));

/** Removes a folder with all that it holds, or a file. */
export const removeAll = (path: string): Promise<void> => rm(path, { force: true, recursive: true });

/** Makes the file's folder if need be, and again if a sweep takes it away meanwhile. */
const inFolder = async <Result>(path: string, create: () => Promise<Result>): Promise<Result> => {
  for (let attempt = 1; ; attempt++) {
    try {
      return await create();
    } catch (error) {
      if (codeOf(error) !== 'ENOENT' || attempt > 3) throw error;
      await unlessMissing(mkdir(dirname(path), { recursive: true, mode: 0o700 }));
    }
  }
};

export const writeText = async (path: string, text: string, { append = false, flush = false } = {}): Promise<void> => {
  const file = await inFolder(path, () => open(path, append ? 'a' : 'w', 0o600));
  try {
    // `writeFile` works in pieces, between which another process could append.
    await (append ? file.write(text) : file.writeFile(text));
    if (flush) await file.sync();
  } finally {
    await file.close();
  }
};

/** Names one write of a file, which goes to a draft and is then renamed, so that no reader sees half of it. */
export const createTicket = (name: string): string => `${name}.${Date.now()}.${randomUUID()}`;

export const parseTicket = (ticket: string): { name: string; startedAt: number } => {
  const [name, startedAt] = ticket.split('.');
  return { name: name!, startedAt: Number(startedAt) };
};

export const publish = (draft: string, path: string): Promise<void> => inFolder(path, () => rename(draft, path));
