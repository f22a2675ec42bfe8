import { join } from 'node:path';
import { encode } from '../codec.ts';
import { MARK_LIFETIME } from '../marks.ts';
import { decodeIfWhole, list, readText, removeFile, writeText } from './files.ts';

/* One file for each second, which is only ever appended to, so that no process overwrites the marks of another. */

type Line = [at: number, marks: string[]];

const secondOf = (time: number): number => Math.floor(time / 1000);

export const appendMarks = (folder: string, marks: string[]): Promise<void> => {
  const at = Date.now();
  // The line break comes first, to end what a killed process may have left unfinished.
  return writeText(join(folder, `${secondOf(at)}`), `\n${encode([at, marks] satisfies Line)}`, { append: true });
};

export const marksSince = async (folder: string, time: number): Promise<string[]> => {
  const marks: string[][] = [];
  for (let second = secondOf(time), last = secondOf(Date.now()); second <= last; second++) {
    for (const text of (await readText(join(folder, `${second}`)))?.split('\n').slice(1) ?? []) {
      const line = decodeIfWhole(text) as Line | undefined;
      if (line && line[0] > time) marks.push(line[1]);
    }
  }
  return marks.flat();
};

export const sweepMarks = async (folder: string): Promise<void> => {
  const oldest = secondOf(Date.now() - MARK_LIFETIME);
  for (const second of await list(folder)) if (Number(second) < oldest) await removeFile(join(folder, second));
};
