// Photographs each page of the demo into screenshots/, and the home page into docs/demo.png for the README.
import { createServer } from 'vite';
import { launchChromium } from './chromium.js';

const DESKTOP = { width: 1360, height: 900 };

const LOOKS = {
  light: { viewport: DESKTOP, colorScheme: 'light' },
  dark: { viewport: DESKTOP, colorScheme: 'dark' },
  phone: { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true },
};

const browser = await launchChromium();
const vite = await createServer({ server: { host: '127.0.0.1', port: 0 }, logLevel: 'error' });

const visit = async (path, look) => {
  const page = await browser.newPage(look);
  await page.goto(new URL(path, vite.resolvedUrls.local[0]).href);
  await page.waitForSelector('.source pre');
  await page.waitForFunction(() =>
    [...document.querySelectorAll('.example')].every(example => example.querySelector('li, .empty')),
  );
  return page;
};

try {
  await vite.listen();
  const { PAGES } = await vite.ssrLoadModule('/shell/pages.ts');
  for (const path of ['/', ...PAGES.map(page => page.path)]) {
    for (const [name, look] of Object.entries(LOOKS)) {
      const page = await visit(path, look);
      const file = `screenshots/${path.slice(1).replace('/', '-') || 'home'}-${name}.png`;
      await page.screenshot({ path: file, fullPage: true, animations: 'disabled' });
      await page.close();
    }
  }

  const home = await visit('/', LOOKS.light);
  await home.getByLabel('New todo').first().fill('Watch all four refresh');
  await home.keyboard.press('Enter');
  await home.locator('.todos').last().getByText('Watch all four refresh').waitFor();
  await home.locator('h1').click();
  await home.getByText('Invalidated by todos.add').first().waitFor();
  await home.screenshot({ path: 'docs/demo.png', animations: 'disabled' });
} finally {
  await Promise.all([browser.close(), vite.close()]);
}
