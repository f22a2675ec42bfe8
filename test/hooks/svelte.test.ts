import { cleanup, fireEvent, render } from '@testing-library/svelte';
import { queryCache, setCache } from 'reqwell';
import { afterEach, expect, it } from 'vitest';
import { setupList } from '../support/list-server.ts';
import { until } from '../support/server.ts';
import Runes from './Runes.svelte';

afterEach(cleanup);

it('serves stores and runes alike, and watches $state in depth', async () => {
  const { client, getPage } = await setupList(9);
  const getProfile = () => client.Get('/profile');
  await setCache(getProfile(), { name: 'Ann' });
  const { getByText, getByRole } = render(Runes, { getPage, getProfile });
  const shows = text => until(() => expect(getByRole('status').textContent).toBe(text));

  await shows('1,2 on 1 for Ann');
  for (const [button, text] of [
    ['store', '3,4 on 2'],
    ['rune', '5,6 on 3'],
    ['odd', '1,3 on 1'],
  ]) {
    await fireEvent.click(getByText(button));
    await shows(`${text} for Ann`);
  }
  await fireEvent.input(getByRole('textbox'), { target: { value: 'Bob' } });
  await shows('1,3 on 1 for Bob');
  expect(await queryCache(getProfile())).toEqual({ name: 'Ann' });
});
