import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

const { CHROMIUM_PATH, PATH = '' } = process.env;
const candidates = CHROMIUM_PATH ? [CHROMIUM_PATH] : PATH.split(delimiter).map(folder => join(folder, 'chromium'));

export const chromiumPath = candidates.find(path => existsSync(path));

export const NO_CHROMIUM = 'Chromium was not found. Put `chromium` on PATH, or set CHROMIUM_PATH to its executable.';

export const launchChromium = () => {
  if (!chromiumPath) throw new Error(NO_CHROMIUM);
  return chromium.launch({
    executablePath: chromiumPath,
    args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'],
  });
};
