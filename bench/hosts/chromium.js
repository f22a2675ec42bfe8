import { writeFile } from 'node:fs/promises';
import { basename } from 'node:path';

/** Answers rig/chromium/clock.js, in µs. The CPU time is the main thread's: that of the process moves in steps of 10 ms. */
const serveClock = async (session, onError) => {
  const answer = async () => {
    const { metrics } = await session.send('Performance.getMetrics');
    const read = name => metrics.find(metric => metric.name === name).value * 1e6;
    const clock = { cpu: read('ThreadTime'), wall: read('Timestamp') };
    await session.send('Runtime.evaluate', { expression: `onClock(${JSON.stringify(clock)})` });
  };
  session.on('Runtime.bindingCalled', () => answer().catch(onError));
  await session.send('Performance.enable');
  await session.send('Runtime.enable');
  await session.send('Runtime.addBinding', { name: 'askForClock' });
};

const withProfile = async (session, file, work) => {
  await session.send('Profiler.enable');
  await session.send('Profiler.setSamplingInterval', { interval: 200 });
  await session.send('Profiler.start');
  const result = await work();
  await writeFile(file, JSON.stringify((await session.send('Profiler.stop')).profile));
  return result;
};

const runInPage = async (page, file, settings, { profile, onError }) => {
  page.on('pageerror', onError);
  // A page needs an origin to have storage. Nothing reaches the server.
  await page.route('**', route =>
    route.fulfill(
      route.request().isNavigationRequest() ? { contentType: 'text/html', body: '<!doctype html>' } : { path: file },
    ),
  );
  await page.goto(settings.serverURL);
  const session = await page.context().newCDPSession(page);
  await serveClock(session, onError);
  await page.evaluate(`import('/${basename(file)}')`);
  const work = () => page.evaluate(`runTrial(${JSON.stringify(settings)})`);
  return profile ? withProfile(session, profile, work) : work();
};

/** Runs a bundle in a fresh page, which has a context and so a process of its own. */
export const runInChromium = async (file, settings, { browser, profile, timeLimit }) => {
  const page = await browser.newPage();
  try {
    return await new Promise((resolve, reject) => {
      setTimeout(() => reject(new Error('it ran out of time')), timeLimit).unref();
      runInPage(page, file, settings, { profile, onError: reject }).then(resolve, reject);
    });
  } finally {
    await page.close();
  }
};
