import { join } from 'node:path';

export const BENCH = import.meta.dirname;

export const ROOT = join(BENCH, '..');

export const OUTPUT = join(BENCH, 'dist');
