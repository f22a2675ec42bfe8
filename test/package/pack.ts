// Packs the working tree once for all the tests of this folder.
import { cpSync, existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { run } from './run.ts';

/** A repository of what would be committed now. Building there leaves alone the dist/ that other tests may be reading. */
const snapshotInto = async repository => {
  const listed = await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0').filter(existsSync)) cpSync(file, join(repository, file));
  const git = (...args) => run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@localhost', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--message', 'Snapshot', '--no-verify', '--no-gpg-sign');
};

export default async project => {
  const workspace = mkdtempSync(join(tmpdir(), 'reqwell-package-'));
  const repository = join(workspace, 'repository');
  await snapshotInto(repository);
  symlinkSync(resolve('node_modules'), join(repository, 'node_modules'));
  const output = await run(repository, 'npm', 'pack', '--silent');
  project.provide('packed', { workspace, repository, tarball: join(repository, output.split('\n').at(-1)) });
  return () => rmSync(workspace, { recursive: true, force: true });
};
