import * as solid from 'solid-js';
import { ignore } from '../../../core/values/callbacks.ts';

interface Loader {
  load(this: void): true | Promise<true>;
  /** Sends again if the last send failed. */
  recover(this: void): void;
  startsOpen: boolean;
}

/** An accessor that suspends its reader until `load` is done, and a function that loads again. */
type Gate = [isOpen: () => unknown, reload: () => void];

const gateForSolid1 = (createResource: typeof solid.createResource, { load, startsOpen }: Loader): Gate => {
  // Without these options, a server's synchronous render shows the fallback even for data that it has.
  const [resource, { refetch }] = createResource(
    load,
    startsOpen ? { initialValue: true, ssrLoadFrom: 'initial' } : {},
  );
  return [() => resource() && !resource.loading, () => void refetch()];
};

const gateForSolid2 = ({ load, recover }: Loader): Gate => {
  const [round, setRound] = solid.createSignal(0, { ownedWrite: true } as object);
  let loadedRound: number | undefined;
  const isOpen = solid.createMemo(() => {
    // An error boundary tries again by running what failed, and keeps the component.
    if (loadedRound === round()) solid.untrack(recover);
    loadedRound = round();
    return solid.untrack(load);
  });
  // The memo runs only once the load is over: while it is pending, Solid 2 keeps the old data on screen.
  const reload = (): void =>
    void Promise.resolve()
      .then(load)
      .catch(ignore)
      .then(() => setRound(count => count + 1));
  return [isOpen, reload];
};

export const createGate = (loader: Loader): Gate => {
  const createResource = Reflect.get(solid, 'createResource') as typeof solid.createResource | undefined;
  return createResource ? gateForSolid1(createResource, loader) : gateForSolid2(loader);
};
