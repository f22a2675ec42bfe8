import { useState } from 'react';
import { useRetriableRequest } from 'reqwell/react';
import { api, explain } from '../api.ts';

export default function Report() {
  const [retries, setRetries] = useState(0);
  const { data, loading, error, send, stop } = useRetriableRequest(api.students.report(), {
    immediate: false,
    retry: 3,
    backoff: { delay: 400, multiplier: 2 },
  })
    .onRetry(({ retryTimes }) => setRetries(retryTimes))
    .onSuccess(() => setRetries(0))
    .onFail(() => setRetries(0));

  return (
    <section className="panel" aria-label="Report">
      <div className="bar">
        <div>
          <h3>Class averages</h3>
          <small role="status">
            {loading ? `Try ${retries + 1} of 4…` : 'This report fails two times in three.'}
          </small>
        </div>
        <button onClick={() => (loading ? stop() : send())}>
          {loading ? 'Stop' : 'Run report'}
        </button>
      </div>
      {error && <p role="alert">{explain(error)}</p>}
      {data?.map(row => (
        <label className="average" key={row.class}>
          {row.class} <meter max={100} value={row.average} /> {row.average}
        </label>
      ))}
    </section>
  );
}
