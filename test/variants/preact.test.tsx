import { render } from 'preact';
import { useRequest } from 'reqwell/react';
import { expect, it, onTestFinished } from 'vitest';
import { until } from '../support/server.ts';
import { setup } from '../support/setup.ts';

it("shows a read, and refreshes it after a write, under Preact's own `render`", async () => {
  const { client } = await setup();
  const Count = () => useRequest(client.Get('/', { hitSource: 'edit' })).data?.count;
  const container = document.createElement('div');
  render(<Count />, container);
  onTestFinished(() => render(null, container));
  await until(() => expect(container.textContent).toBe('1'));
  await client.Post('/', {}, { name: 'edit' });
  await until(() => expect(container.textContent).toBe('2'));
});
