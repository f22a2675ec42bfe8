// A long event stream, read to its end. The figure is in messages for each second of CPU time.
import assert from 'node:assert/strict';
import { BASE_URL, range, rowOf } from '../rig/data.js';
import { cpuTime, meanCost, passesFor } from '../rig/meter.js';
import { expectRequests, streamOf, stubFetch } from '../rig/network.js';

export const eventRate = async run => {
  const count = run.scaled(100_000);
  const events = range(count).map(id => `id: ${id}\ndata: ${JSON.stringify(rowOf(id))}\n\n`);
  const bytes = new TextEncoder().encode(events.join(''));
  stubFetch(() => streamOf(bytes), { 'content-type': 'text/event-stream' });
  const pass = async () => {
    let received = 0;
    const onRow = row => assert.equal(row.id, received++);
    const cost = await cpuTime(() => run.library.readEvents(`${BASE_URL}/events`, onRow));
    assert.equal(received, count);
    expectRequests(['/events']);
    return cost;
  };
  return (count / (await meanCost(pass, passesFor(run)))) * 1e6;
};
