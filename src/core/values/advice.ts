/*
 * For development builds alone. Each call is written as
 *
 *   try { if (process.env.NODE_ENV !== 'production') advise(…); } catch {}
 *
 * which a bundler removes together with all that it calls, and which a browser runs without a bundler too.
 * No function can stand for that test, since a bundler would not see through it.
 */

const MOST_REMEMBERED = 1000;

const alreadyGiven = /* @__PURE__ */ new Set<string>();

/** Warns once of each thing. */
export const advise = (message: string): void => {
  if (alreadyGiven.has(message) || alreadyGiven.size >= MOST_REMEMBERED) return;
  alreadyGiven.add(message);
  console.warn(message);
};

/** Whether two words differ by one letter that is added, left out or changed, or by two that are swapped. */
const isOneSlipApart = (one: string, other: string): boolean => {
  let start = 0;
  while (start < one.length && one[start] === other[start]) start++;
  const [rest, otherRest] = [one.slice(start), other.slice(start)];
  const swapped = rest.charAt(1) + rest.charAt(0) + rest.slice(2);
  return [rest.slice(1), swapped].includes(otherRest) || [rest, rest.slice(1)].includes(otherRest.slice(1));
};

const lettersOf = (name: string): string => name.toLowerCase().replace(/[_-]/g, '');

/** A name that is like no known one may be meant for an adapter or a plugin, and draws no warning. */
export const adviseOnUnknownOption = (owner: string, name: string, known: string[]): void => {
  const meant = known.find(other => isOneSlipApart(lettersOf(name), lettersOf(other)));
  if (meant) advise(`${owner}: there is no option \`${name}\`, so it has no effect. Did you mean \`${meant}\`?`);
};
