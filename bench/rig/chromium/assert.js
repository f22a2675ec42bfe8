// What the rig uses of `node:assert/strict`. It compares only strings, numbers and lists of them.

const equal = (actual, expected) => {
  const [got, wanted] = [actual, expected].map(value => JSON.stringify(value));
  if (got !== wanted) throw new Error(`Expected ${wanted.slice(0, 200)}, but got ${got.slice(0, 200)}`);
};

export default { equal, deepEqual: equal };
