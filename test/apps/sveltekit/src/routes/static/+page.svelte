<script lang="ts">
  import Controls from '$lib/Controls.svelte';
  import Probe from '$lib/Probe.svelte';
</script>

<Controls />
<Probe name="static" />
