import { BASE_URL, range, rowOf } from '../rig/data.js';
import { cpuTime, meanCost, settle } from '../rig/meter.js';
import { expectRequests, stubFetch } from '../rig/network.js';

const GROUP_SIZE = 10;

const membersOf = groups => groups.flatMap(group => range(GROUP_SIZE, group * GROUP_SIZE).map(id => [group, id]));

/** The cost in µs of one write that makes one group stale, in a cache of `size` entries. */
export const invalidation = async ({ library, size, scaled, verb = 'POST' }) => {
  stubFetch();
  const api = library.createApi({ baseURL: BASE_URL, capacity: size });
  const groups = range(size / GROUP_SIZE);
  for (const [group, id] of membersOf(groups)) await api.putMember(group, id, rowOf(id));

  const written = groups.slice(0, scaled(50));
  const spared = groups.at(-1);
  const pass = async () => {
    const cost = await cpuTime(async () => {
      for (const group of written) await api.write(group);
      await settle();
    });
    expectRequests(
      written.map(group => `/groups/${group}`),
      verb,
    );
    // Reading again shows which entries were invalidated, and makes them valid for the next pass.
    for (const [group, id] of membersOf([...written, spared])) await api.readMember(group, id);
    expectRequests(membersOf(written).map(([group, id]) => `/groups/${group}/${id}`));
    return cost;
  };
  return (await meanCost(pass, { warmUps: scaled(20), passes: scaled(20) })) / written.length;
};
