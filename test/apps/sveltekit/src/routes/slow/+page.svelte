<script lang="ts">
  import Controls from '$lib/Controls.svelte';
  import Probe from '$lib/Probe.svelte';
  import Account from '../Account.svelte';

  const { data } = $props();
</script>

<Controls />
{#each ['uncached', 'outer', 'slow', 'late'] as name (name)}
  <Probe {name} />
{/each}
{#await data.streamed then { text }}
  <section title={text}></section>
{/await}
<Account />
