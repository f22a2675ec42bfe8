/** @jsxImportSource solid-js */
import { useRetriableRequest } from 'reqwell/solid';
import { createSignal, For, Show } from 'solid-js';
import { api, explain } from '../api.ts';

export default function Report() {
  const [retries, setRetries] = createSignal(0);
  const { data, loading, error, send, stop } = useRetriableRequest(api.students.report(), {
    immediate: false,
    retry: 3,
    backoff: { delay: 400, multiplier: 2 },
  })
    .onRetry(({ retryTimes }) => setRetries(retryTimes))
    .onSuccess(() => setRetries(0))
    .onFail(() => setRetries(0));

  return (
    <section class="panel" aria-label="Report">
      <div class="bar">
        <div>
          <h3>Class averages</h3>
          <small role="status">
            {loading() ? `Try ${retries() + 1} of 4…` : 'This report fails two times in three.'}
          </small>
        </div>
        <button onClick={() => (loading() ? stop() : send())}>
          {loading() ? 'Stop' : 'Run report'}
        </button>
      </div>
      <Show when={error()}>{error => <p role="alert">{explain(error())}</p>}</Show>
      <For each={data()}>
        {row => (
          <label class="average">
            {row.class} <meter max={100} value={row.average} /> {row.average}
          </label>
        )}
      </For>
    </section>
  );
}
