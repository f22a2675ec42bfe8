<script>
  let { setup } = $props();
  // svelte-ignore state_referenced_locally
  const print = setup();
</script>

<p>{print()}</p>
