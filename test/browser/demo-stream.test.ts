import { beforeEach, expect, it } from 'vitest';
import { describeInChromium, openPage } from '../support/browser.ts';
import { button, eventually, serveDemo, textsOf } from '../support/demo.ts';

describeInChromium("the demo's streamed answer", () => {
  /** How many more words the server writes before it falls silent. */
  let wordsLeft;
  const site = serveDemo({ beforeWord: () => (wordsLeft-- > 0 ? Promise.resolve() : new Promise(() => {})) });
  beforeEach(() => void (wordsLeft = Infinity));

  const ask = async (page, question) => {
    await page.getByLabel('Question').fill(question);
    await button(page, 'Ask').click();
  };

  it('writes the whole answer, and asks once', async () => {
    const page = await openPage(`${site.url}/answer`);
    await textsOf(page.getByRole('status')).toEqual(['idle']);
    await ask(page, '<b>Why?</b>');
    await textsOf(page.getByRole('status')).toEqual(['closed']);
    expect(await page.locator('.answer').textContent()).toMatch(
      /^You asked: “<b>Why\?<\/b>” Whatever .* on the bank\.$/,
    );
    expect(await button(page, 'Stop').isDisabled()).toBe(true);
    expect(site.calls).toEqual(['POST /api/answers']);
  });

  it('hangs up at Stop, keeps what has come, and starts afresh for the next question', async () => {
    const page = await openPage(`${site.url}/answer`);
    const failures = [];
    page.on('requestfailed', request => failures.push(request.failure().errorText));
    wordsLeft = 3;
    await ask(page, 'Why?');
    await textsOf(page.locator('.answer')).toEqual(['You asked: “Why?”']);
    await textsOf(page.getByRole('status')).toEqual(['open']);

    await button(page, 'Stop').click();
    await eventually(() => failures).toEqual(['net::ERR_ABORTED']);
    await textsOf(page.getByRole('status')).toEqual(['closed']);
    expect(await page.locator('.answer').textContent()).toBe('You asked: “Why?”');
    expect(await page.getByRole('alert').count()).toBe(0);

    wordsLeft = 4;
    await ask(page, 'How?');
    await textsOf(page.locator('.answer')).toEqual(['You asked: “How?” Whatever']);
  });

  it('shows why the server refused a question', async () => {
    const page = await openPage(`${site.url}/answer`, { expectedErrors: [/422.*\/api\/answers/] });
    await ask(page, '  ');
    await textsOf(page.getByRole('alert')).toEqual(['question: Write something first.']);
  });
});
