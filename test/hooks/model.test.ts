import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { it } from 'vitest';
import { frameworks } from '../support/frameworks/index.ts';
import { fakeTimers } from '../support/setup.ts';
import { historyOf } from './model/history.ts';
import { inComponent, inScope } from './model/hosts.ts';
import { play } from './model/play.ts';
import { SCREENS } from './model/screens/index.ts';

const histories = Number(process.env.HISTORIES ?? 200);
const seed = Number(process.env.SEED ?? 1);
const kinds = process.env.SCREENS?.split(',') ?? Object.keys(SCREENS);

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

const hosts = [
  { name: 'an effect scope', share: 0.8, mount: inScope },
  ...frameworks.map(framework => ({ name: framework.name, share: 0.05, mount: inComponent(framework) })),
  { name: 'an effect scope, with plugins and no hitSource', share: 0.5, mount: inScope, isUndeclared: true },
];

it.for(hosts.map((host, index) => ({ ...host, index })))(
  'shows what the server has, sends as the right user and comes to rest, in $name',
  { timeout: 60_000 + histories * 1000 },
  async ({ mount, share, index, isUndeclared }) => {
    fakeTimers();
    let played = 0;
    const property = fc.asyncProperty(historyOf(kinds), history => {
      // An invalidation visits every client that has not been collected.
      if (++played % 40 === 0) collectGarbage();
      return play({ ...history, setting: { ...history.setting, isUndeclared } }, mount);
    });
    await fc.assert(property, {
      seed: seed * 10 + index,
      numRuns: Math.ceil(histories * share),
      includeErrorInReport: true,
    });
  },
);
