import type { Matcher } from '../send/client-types.ts';
import { Method } from '../send/method.ts';
import { isMatcher, matchSnapshots, withClient } from './matchers.ts';

export type Target<Data = unknown> = Method<Data> | readonly Method<Data>[] | Matcher;

export const methodsOf = (target: Target): readonly Method[] => {
  if (target instanceof Method) return [target];
  if (Array.isArray(target)) return target.flatMap(methodsOf);
  if (isMatcher(target)) return matchSnapshots(withClient(target));
  throw new TypeError(
    'The target must be a method, a list of methods or a matcher. Pass the method itself, not a promise.',
  );
};
