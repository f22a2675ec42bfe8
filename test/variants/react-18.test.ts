import { createElement, version } from 'react';
import { renderToString, version as rendererVersion } from 'react-dom/server';
import { useRequest } from 'reqwell/react';
import { expect, it, onTestFinished, vi } from 'vitest';
import { muteConsole, setup } from '../support/setup.ts';

it('runs on React 18', () => {
  expect([version, rendererVersion]).toEqual([expect.stringMatching(/^18\./), expect.stringMatching(/^18\./)]);
});

it('renders on a server with no warning about layout effects', async () => {
  const warned = muteConsole();
  const { client } = await setup({ ssr: true });
  vi.stubGlobal('window', undefined);
  onTestFinished(() => void vi.unstubAllGlobals());
  const Loading = () => `${useRequest(client.Get('/')).loading}`;
  expect(renderToString(createElement(Loading))).toBe('true');
  expect(warned).not.toHaveBeenCalled();
});
