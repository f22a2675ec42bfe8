<script lang="ts">
  import Controls from '$lib/Controls.svelte';
  import Probe from '$lib/Probe.svelte';
  import { useRequest } from 'reqwell/svelte';
  import { search } from '$lib/probe';

  const { data } = useRequest(search());
</script>

<Controls />
<Probe name="other" />
<p id="search">{$data?.text}</p>
