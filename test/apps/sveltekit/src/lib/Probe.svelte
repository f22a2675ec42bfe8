<script lang="ts">
  import { useRequest } from 'reqwell/svelte';
  import { untrack } from 'svelte';
  import { getProbe, getUncached } from './probe';

  const { name }: { name: string } = $props();
  const { data } = useRequest(untrack(() => (name === 'uncached' ? getUncached() : getProbe(name))));
</script>

<p id={name}>{$data?.text ?? 'loading'}</p>
