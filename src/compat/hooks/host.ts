import type { Controller, Host } from '../../hooks/controller/controller.ts';

/** A host like the given one, whose options or handlers are worked out each time that they are read. */
export const extendHost = <Options>(
  host: Host<Options>,
  {
    options = () => host.options,
    handlers = () => host.handlers,
  }: { options?(): unknown; handlers?(): Host['handlers'] },
): Host<Options> => Object.create(host, { options: { get: options }, handlers: { get: handlers } });

/** Keeps something up from a hook's start to its unmount, through the pauses of Vue's `KeepAlive`. */
export const whileMounted = (
  controller: Pick<Controller, 'start' | 'stop'>,
  host: Host,
  setUp: () => () => void,
): void => {
  const { start, stop } = controller;
  let tearDown: (() => void) | undefined;
  const end = (): void => {
    tearDown?.();
    tearDown = undefined;
  };
  host.onScopeEnd?.(end);
  controller.start = () => {
    tearDown ??= setUp();
    start();
  };
  controller.stop = () => {
    stop();
    if (!host.onScopeEnd) end();
  };
};
