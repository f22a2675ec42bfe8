import { deepStrictEqual, ok } from 'node:assert';
import { vi } from 'vitest';

const mounted = slots => slots.filter(slot => slot.view);

const isNetworkFailure = error => error === 503 || error === 'network';

const showsFailure = ({ view }) => {
  const { error, errors = [] } = view.shown();
  return [error, ...errors].some(isNetworkFailure);
};

/** What holds after any tick. */
export const checkAlways = (world, slots) => {
  deepStrictEqual(world.server.faults, []);
  if (world.isUserUnseen) return;
  for (const { name, view } of mounted(slots)) {
    const rows = [view.shown().data].flat().filter(row => row?.owner);
    ok(
      rows.every(row => row.owner === world.session.user),
      `${name} shows another user's rows`,
    );
  }
};

/** Lets everything end, and holds each screen to the server's data. */
export const checkWhenQuiet = async (world, slots, pick) => {
  await world.drain(pick);
  checkAlways(world, slots);
  const reading = mounted(slots).filter(({ screen }) => !screen.keepsFailure);
  const failing = reading.filter(showsFailure);
  ok(world.hasFailed || failing.length === 0, `${failing[0]?.name} shows a failure, and there was none`);
  if (!world.isUntold) for (const { screen, view } of failing) screen.checkFailed?.(view.shown());

  // A failure stays until the next invalidation, and so does the emptiness after `clear()`.
  if (world.isUntold || failing.length > 0) {
    world.tell();
    await world.drain(pick);
    checkAlways(world, slots);
  }
  for (const { name, screen, view } of mounted(slots)) {
    const shown = view.shown();
    try {
      ok(!(shown.loading || shown.refreshing || shown.fetching || shown.loadingMore), 'It is still busy');
      screen.check(shown);
    } catch (error) {
      throw new Error(`${name} shows ${JSON.stringify(shown)}\n${error.message}`);
    }
  }
  ok(world.unsettled === 0, 'An action never ended');
};

/** An invalidation fetches no row that has left the screen. */
export const checkFollowed = async (world, slots) => {
  const { sent } = world.network;
  const before = sent.length;
  world.tell();
  await checkWhenQuiet(world, slots);
  const wanted = mounted(slots).flatMap(({ screen }) => screen.follows());
  for (const { type, path, url } of sent.slice(before))
    ok(type !== 'GET' || wanted.includes(path), `${url} was fetched for nobody`);
};

/** With no input nothing more is sent, and after the last unmount not even a poll. */
export const checkRest = async (world, slots) => {
  const before = world.countSent();
  vi.advanceTimersByTime(3_600_000);
  await world.drain();
  ok(world.countSent() === before, `It sent ${world.network.sent.at(-1)?.url} with no input`);

  for (const slot of mounted(slots)) slot.toggle();
  await world.tick();
  const { sent } = world.network;
  const count = sent.length;
  world.tell();
  await world.drain();
  deepStrictEqual(sent.slice(count), []);
};
