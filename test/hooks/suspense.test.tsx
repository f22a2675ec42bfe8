import { render } from '@testing-library/react';
import { Component, StrictMode, Suspense, useLayoutEffect } from 'react';
import { invalidateCache } from 'reqwell';
import { useSuspenseRequest } from 'reqwell/react';
import { describe, expect, it, onTestFinished } from 'vitest';
import { covered } from '../support/frameworks/covered.ts';
import { Reply, until } from '../support/server.ts';
import { fakeClock, muteConsole, quiet, setup } from '../support/setup.ts';

class Boundary extends Component {
  state = {};
  static getDerivedStateFromError = error => ({ error });
  render() {
    const { error } = this.state;
    return error ? <button onClick={() => this.setState({ error: null })}>{error.status}</button> : this.props.children;
  }
}

const Name = ({ method }) => useSuspenseRequest(method).data.user.name.toUpperCase();

const Page = ({ methods }) => (
  <Boundary>
    <Suspense fallback="wait">
      {methods.map((method, index) => (
        <Name key={index} method={method} />
      ))}
    </Suspense>
  </Boundary>
);

const renderInReact = methods => render(<Page methods={methods} />, { wrapper: StrictMode });

const named = ({ path, count }) => ({ user: { name: path.slice(1) + count } });

const mountWith = (renderer, ...methods) => {
  const view = renderer(methods);
  onTestFinished(view.unmount);
  return { ...view, shows: text => until(() => expect(view.container.textContent).toBe(text)) };
};

describe.each(
  covered({
    React: () => ({ renderer: renderInReact, waitingAgain: 'wait' }),
    Solid: () => import('./suspense-solid.tsx'),
  }),
)('useSuspenseRequest in %s', async (_name, load) => {
  const { renderer, waitingAgain } = await load();

  it.each([undefined, null])('suspends for its first answer alone (cacheFor %s)', async cacheFor => {
    const { client, server } = await setup({ cacheFor }, named);
    const view = mountWith(renderer, client.Get('/a'));
    expect(view.container.textContent).toBe('wait');
    await view.shows('A1');
    await quiet();
    expect(server.requests).toHaveLength(1);
    server.hold();
    await invalidateCache(client.Get('/a'));
    await server.request(2);
    expect(view.container.textContent).toBe('A1');
    server.resume();
    await view.shows('A2');
  });

  it('does not suspend for cached data', async () => {
    const { client } = await setup({}, named);
    await client.Get('/a');
    expect(mountWith(renderer, client.Get('/a')).container.textContent).toBe('A1');
  });

  it('gives an error to the boundary, which can try again', async () => {
    muteConsole();
    const { client, server } = await setup({}, request => (request.count === 1 ? new Reply(500) : named(request)));
    const view = mountWith(renderer, client.Get('/a'));
    await view.shows('500');
    await quiet();
    expect(server.requests).toHaveLength(1);
    view.container.querySelector('button').click();
    await view.shows('A2');
  });

  it('gets through when one answer expires while another is awaited', async () => {
    const clock = fakeClock();
    const { client } = await setup({ cacheFor: null }, request => (clock.advance(2000), named(request)));
    const { container } = mountWith(renderer, client.Get('/a'), client.Get('/b'));
    await until(() => expect(container.textContent).toMatch(/^A\dB\d$/));
  });

  it('asks again when the client is cleared while it waits', async () => {
    const { client, server } = await setup({}, named);
    server.hold();
    const view = mountWith(renderer, client.Get('/a'));
    await server.request(1);
    await client.clear();
    server.resume();
    await view.shows('A2');
  });

  it("waits again after client.clear(), without the last user's data", async () => {
    const { client, server } = await setup({}, named);
    const view = mountWith(renderer, client.Get('/a'));
    await view.shows('A1');
    await quiet();
    server.hold();
    await client.clear();
    await view.shows(waitingAgain);
    server.resume();
    await view.shows('A2');
  });
});

it('useSuspenseRequest follows a new key in React', async () => {
  const { client } = await setup({}, named);
  const view = mountWith(renderInReact, client.Get('/a'));
  await view.shows('A1');
  view.rerender(<Page methods={[client.Get('/b')]} />);
  await view.shows('B1');
});

const SignOut = ({ client }) => {
  useLayoutEffect(() => void client.clear(), [client]);
  return <Page methods={[client.Get('/a')]} />;
};

it('useSuspenseRequest in React drops what a client.clear() took away before its effects ran', async () => {
  const { client, server } = await setup({}, named);
  await client.Get('/a');
  server.hold();
  const view = mountWith(() => render(<SignOut client={client} />));
  await view.shows('wait');
  server.resume();
  await view.shows('A2');
});
