import { checkAlways, checkFollowed, checkRest, checkWhenQuiet } from './checks.ts';
import { inScope } from './hosts.ts';
import { createSlot } from './slot.ts';
import { STEPS } from './steps.ts';
import { createWorld } from './world.ts';

/** Plays one history, and throws at the first thing that is wrong, with the story up to there. */
export const play = async ({ setting, screens, steps }, mount = inScope) => {
  // React renders in one task, and runs effects in another.
  const world = createWorld(setting, mount === inScope ? 1 : 4);
  const slots = screens.map((options, index) => createSlot(world, options, index, mount));
  const { sent } = world.network;
  const story = [];
  const note = text => story.push({ text, from: sent.length });
  try {
    note('mount');
    for (const slot of slots) slot.toggle();
    await world.tick();
    for (const step of steps) {
      note(step.kind);
      const slot = slots[step.screen % slots.length];
      const work = STEPS[step.kind](world, slots, step);
      if (step.kind === 'act') story.at(-1).text = `${slot.name}: ${slot.lastAction} ${step.pick}`;
      if (work) await work;
      if (step.after === 'nothing') continue;
      await world.tick();
      checkAlways(world, slots);
      if (step.after !== 'quiet') continue;
      note('quiet');
      await checkWhenQuiet(world, slots, step.pick);
    }
    note('quiet');
    await checkWhenQuiet(world, slots);
    note('invalidate');
    await checkFollowed(world, slots);
    note('rest');
    await checkRest(world, slots);
  } catch (error) {
    const lines = story.map(({ text, from }, index) => {
      const requests = sent.slice(from, story[index + 1]?.from).slice(0, 12);
      return [text, ...requests.map(({ user, type, url }) => `    ${user} ${type} ${url}`)].join('\n');
    });
    throw new Error(`${error.message}\n\n${lines.join('\n')}`, { cause: error });
  } finally {
    for (const slot of slots) if (slot.view) slot.toggle();
    await world.end();
  }
};
