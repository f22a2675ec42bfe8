/** Refuses a plugin's options unless each is a number of at least `least`. */
export const checkCount = (plugin: string, options: Record<string, unknown>, least: number): void => {
  for (const [name, value] of Object.entries(options)) {
    if (typeof value === 'number' && value >= least) continue;
    throw new TypeError(`${plugin}: ${name} must be a number of at least ${least}, not ${value}.`);
  }
};
