import { plain } from './differential.ts';

const FIELDS = ['data', 'loading', 'error', 'page', 'pageSize', 'total', 'pageCount', 'isLastPage'];

const EVENTS = ['onSuccess', 'onError', 'onComplete', 'onRetry', 'onFail', 'onFetchSuccess', 'onFetchError'];

/** What each event promises in alova. */
const detailsOf = (name, { method, args, data, error, fromCache, status, retryTimes, retryDelay }) => ({
  method,
  args,
  data,
  error,
  retryTimes,
  retryDelay,
  fromCache: data === undefined ? undefined : fromCache,
  status: name === 'onComplete' ? status : undefined,
});

/**
 * Adds `mount(use, options)` to a scenario's world. It renders a component that calls `use(inputs)`, logs the hook's
 * events, and records each different thing that it renders. Each input has `value`, `watched` and `managed`.
 */
export const withComponents = framework => (world, library) => ({
  statesHook: framework.statesHooks[library],
  read: framework.read,
  mount(use, { inputs = {}, fields = FIELDS, events = EVENTS, isList, hasFrames = !isList } = {}) {
    const frames = [];
    const component = { frames, shown: () => frames.at(-1) };
    // Some of alova's hooks render states that are half done on their way. Scenarios for those log `shown()`.
    if (hasFrames) world.frames.push(frames);

    // Solid renders at each write, so only the last render of a task is seen. The first render is always kept.
    let painted = 1;
    const record = frame => {
      if (framework.rendersEachWrite) {
        frames.splice(painted);
        setImmediate(() => (painted = frames.length));
      }
      if (JSON.stringify(frame) !== JSON.stringify(frames.at(-1))) frames.push(frame);
    };

    const setUp = states => {
      const hook = (component.hook = use(states));
      // alova's list adds arguments of its own.
      for (const name of events)
        hook[name]?.(event => world.log(name, detailsOf(name, isList ? { ...event, args: [] } : event)));
      const cells = fields.filter(name => name in hook).map(name => [name, hook[name]]);
      return () => {
        const frame = plain(Object.fromEntries(cells.map(([name, cell]) => [name, framework.read(cell)])));
        component.inputs = plain(Object.fromEntries(Object.entries(states).map(([name, { value }]) => [name, value])));
        record(frame);
        return JSON.stringify(frame);
      };
    };

    const { set, unmount } = framework.render(setUp, inputs);
    let isMounted = true;
    component.set = set;
    component.unmount = () => {
      if (isMounted) unmount();
      isMounted = false;
    };
    world.onEnd(component.unmount);
    return component;
  },
});
