import { optimistic } from 'reqwell/plugins';
import { useAutoRequest, useRequest } from 'reqwell/react';
import { api, explain } from '../api.ts';
import { CONNECTIONS, type Connection } from '../schemas.ts';

const setConnection = (connection: Connection) =>
  api.server.set({
    body: { connection },
    plugins: [optimistic(api.server.state(), state => ({ ...state, connection }))],
  });

/** Lets you spoil the connection to the notes, and shows what the server has done. */
export default function ServerPanel() {
  const state = useAutoRequest(api.server.state(), { pollingTime: 1000 });
  const change = useRequest(setConnection, { immediate: false });
  const error = state.error ?? change.error;

  return (
    <section className="panel" aria-label="Server">
      <h3>The server</h3>
      <div className="segments" role="radiogroup" aria-label="Connection">
        {CONNECTIONS.map(connection => (
          <label key={connection}>
            <input
              type="radio"
              name="connection"
              checked={connection === state.data?.connection}
              onChange={() => change.send(connection)}
            />
            {connection}
          </label>
        ))}
      </div>
      {error && <p role="alert">{explain(error)}</p>}
      <ol className="rows log">
        {state.data?.log.map(({ id, change, arrivals }) => (
          <li key={id}>
            <span>{change}</span>
            {arrivals > 1 && <span className="badge">Sent {arrivals}×, applied once</span>}
          </li>
        ))}
      </ol>
      {state.data?.log.length === 0 && (
        <small>Each change that it applies is listed here.</small>
      )}
    </section>
  );
}
