import { inject } from 'vitest';

/** Of values by the name of a framework, those that this run covers: all, or the one that test/variants asks for. */
export const covered = byName => Object.entries(byName).filter(([name]) => name === (inject('framework') ?? name));
