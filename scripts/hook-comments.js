// An editor shows the comment of the very declaration that is imported, and each entry declares every hook anew.
// So a hook's comment is written once, in src/hooks/index.ts, and copied from there into the entries' declarations.
import { readFileSync, writeFileSync } from 'node:fs';

const COMMENTED_FACTORY = /^(\/\*\*\n[^]*?\*\/\n)export \{ (\w+) \}/gm;
const HOOK_FROM_FACTORY = /^export const (use\w+) = .*?(\w+Hook)</gm;
const HOOK_WITH_NO_COMMENT = /(?<!\*\/\n)^export declare const (use\w+):/gm;

const read = file => readFileSync(file, 'utf8').replaceAll('\r\n', '\n');

const commentsByHook = () => {
  const factories = [...read('src/hooks/index.ts').matchAll(COMMENTED_FACTORY)];
  const byFactory = new Map(factories.map(([, comment, factory]) => [factory, comment]));
  // Every entry gives the hooks the same names, so one of them tells which factory makes which.
  const hooks = [...read('src/adapters/ui/react/index.ts').matchAll(HOOK_FROM_FACTORY)];
  return new Map(hooks.map(([, hook, factory]) => [hook, byFactory.get(factory)]));
};

/** A hook that has a comment of its own in an entry keeps that. */
export const copyHookComments = declarationFiles => {
  const comments = commentsByHook();
  const withComment = (declaration, hook) => (comments.get(hook) ?? '') + declaration;
  for (const file of declarationFiles) writeFileSync(file, read(file).replace(HOOK_WITH_NO_COMMENT, withComment));
};
