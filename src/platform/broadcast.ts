/** A channel to the other tabs, where the platform has one. */
export const openBroadcastChannel = (name: string): BroadcastChannel | undefined => {
  if (typeof BroadcastChannel === 'undefined') return undefined;
  const channel: BroadcastChannel & { unref?(): void } = new BroadcastChannel(name);
  // In Node, an open channel would keep the process alive.
  channel.unref?.();
  return channel;
};
