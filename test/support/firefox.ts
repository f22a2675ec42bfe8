// Playwright drives only its own build of Firefox, so the system's is driven by Puppeteer.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';

const { FIREFOX_PATH, PATH = '' } = process.env;
const candidates = FIREFOX_PATH
  ? [FIREFOX_PATH]
  : PATH.split(delimiter).flatMap(folder => [join(folder, 'firefox-esr'), join(folder, 'firefox')]);

const executablePath = candidates.find(path => existsSync(path));

/** Firefox calls its maker's servers by itself. It looks up no name, and all but loopback goes to a dead end. */
const offlinePreferences = proxyPort => ({
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 1,
  'network.proxy.http': '127.0.0.1',
  'network.proxy.http_port': proxyPort,
  'network.proxy.ssl': '127.0.0.1',
  'network.proxy.ssl_port': proxyPort,
  'network.proxy.failover_direct': false,
  'network.proxy.allow_bypass': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
});

const launch = async () => {
  const { default: puppeteer } = await import('puppeteer-core');
  const deadEnd = createServer(socket => socket.destroy()).unref();
  await once(deadEnd.listen(0, '127.0.0.1'), 'listening');
  const extraPrefsFirefox = offlinePreferences(deadEnd.address().port);
  const browser = await puppeteer.launch({ browser: 'firefox', executablePath, extraPrefsFirefox, timeout: 100_000 });
  return browser.on('disconnected', () => deadEnd.close());
};

const openContext = async (browser, errors) => {
  const puppeteerContext = await browser.createBrowserContext();
  const context = {
    close: () => puppeteerContext.close(),
    async newPage() {
      const page = await puppeteerContext.newPage();
      page.setDefaultTimeout(20_000);
      page.on('pageerror', error => errors.push(error.stack || String(error)));
      page.on('console', message => message.type() === 'error' && errors.push(message.text()));
      return Object.assign(page, { context: () => context });
    },
  };
  return context;
};

export const firefox = {
  name: 'Firefox',
  isInstalled: Boolean(executablePath),
  remedy: 'Firefox was not found. Put `firefox-esr` or `firefox` on PATH, or set FIREFOX_PATH to its executable.',
  launch,
  openContext,
};
