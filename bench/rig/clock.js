/** In µs: the CPU time of this process with all its threads, and the time on the clock that a CPU profile uses. */
export const readClock = async () => {
  const { user, system } = process.cpuUsage();
  return { cpu: user + system, wall: Number(process.hrtime.bigint() / 1000n) };
};
