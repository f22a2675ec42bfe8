import { ignore } from '../core/values/callbacks.ts';

/** For each line that has work in it, the last piece. */
const lines = /* @__PURE__ */ new Map<string, Promise<unknown>>();

/** Runs the pieces of work that name one line one at a time, in order. */
export const inLine = <Result>(name: string, work: () => Promise<Result>): Promise<Result> => {
  const result = (lines.get(name) ?? Promise.resolve()).then(work);
  const last: Promise<unknown> = result.catch(ignore).then(() => {
    if (lines.get(name) === last) lines.delete(name);
  });
  lines.set(name, last);
  return result;
};
