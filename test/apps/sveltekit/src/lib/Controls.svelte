<script lang="ts">
  import { setCache } from 'reqwell';
  import { onMount } from 'svelte';
  import { goto, invalidateAll } from '$app/navigation';
  import { getProbe } from './probe';

  let isReady = $state(false);
  onMount(() => void (isReady = true));
</script>

<nav id={isReady ? 'ready' : undefined}>
  <button onclick={() => invalidateAll()}>Refresh</button>
  <button onclick={() => setCache(getProbe('slow'), { text: 'edited' })}>Edit</button>
  <button onclick={() => goto('/other')}>Other</button>
  <button onclick={() => goto('/static')}>Static</button>
</nav>
