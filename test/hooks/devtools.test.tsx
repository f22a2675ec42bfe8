import { cleanup, render, screen } from '@testing-library/react';
import { dehydrate, hydrate } from 'reqwell';
import { devtools } from 'reqwell/devtools';
import { useRequest } from 'reqwell/react';
import { withRequestScope } from 'reqwell/server';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { until } from '../support/server.ts';
import { muteConsole, setup } from '../support/setup.ts';

const setupApp = async open => {
  const plugin = devtools({ open });
  const { client } = await setup({ plugins: [plugin] }, () => ({ title: 'Milk' }));
  const App = () => <button>{useRequest(client.Get('/todo')).data?.title}</button>;
  onTestFinished(plugin.remove);
  onTestFinished(cleanup);
  return App;
};

const panelText = () => document.querySelector('reqwell-devtools').shadowRoot.textContent;

describe('the inspector under jsdom', () => {
  it.each([true, false])('with open: %s, is hidden from queries and snapshots, and logs nothing', async open => {
    const errors = muteConsole();
    const App = await setupApp(open);
    render(<App />);
    await screen.findByText('Milk');
    await until(() => expect(panelText().includes('/todo')).toBe(open));
    expect(screen.getByRole('button').textContent).toBe('Milk');
    expect(screen.queryByText('/todo')).toBeNull();
    expect(document.body.innerHTML).toBe('<div><button>Milk</button></div>');
    expect(errors).not.toHaveBeenCalled();
  });

  it('leaves hydration working, and lists what it brought', async () => {
    const { client: onServer } = await setup({}, () => 'from the server');
    const text = await withRequestScope(() => onServer.Get('/todo').then(() => dehydrate(onServer)));
    const plugin = devtools({ open: true });
    onTestFinished(plugin.remove);
    const { client } = await setup({ plugins: [plugin] });
    hydrate(client, text);
    expect(await client.Get('/todo')).toBe('from the server');
    await until(() => expect(panelText()).toContain('Cache1'));
  });

  it('lets fake timers run out while it is open', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const requestAdapter = () => ({ response: () => Response.json(1), headers() {}, abort() {} });
    const plugin = devtools({ open: true });
    onTestFinished(plugin.remove);
    const { client } = await setup({ plugins: [plugin], requestAdapter });
    await client.Get('/todo');
    await vi.runAllTimersAsync();
    expect(panelText()).toContain('/todo');
    expect(vi.getTimerCount()).toBe(0);
  });
});
