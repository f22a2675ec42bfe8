<script lang="ts">
  import { useRetriableRequest } from 'reqwell/svelte';
  import { api, explain } from '../api.ts';

  let retries = $state(0);
  const { data, loading, error, send, stop } = useRetriableRequest(api.students.report(), {
    immediate: false,
    retry: 3,
    backoff: { delay: 400, multiplier: 2 },
  })
    .onRetry(({ retryTimes }) => (retries = retryTimes))
    .onSuccess(() => (retries = 0))
    .onFail(() => (retries = 0));
</script>

<section class="panel" aria-label="Report">
  <div class="bar">
    <div>
      <h3>Class averages</h3>
      <small role="status">
        {$loading ? `Try ${retries + 1} of 4…` : 'This report fails two times in three.'}
      </small>
    </div>
    <button onclick={() => ($loading ? stop() : send())}>
      {$loading ? 'Stop' : 'Run report'}
    </button>
  </div>
  {#if $error}<p role="alert">{explain($error)}</p>{/if}
  {#each $data as row (row.class)}
    <label class="average">
      {row.class} <meter max="100" value={row.average}></meter>
      {row.average}
    </label>
  {/each}
</section>
