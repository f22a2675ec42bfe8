<script>
  const { node } = $props();
  const { useData, view, input, slot } = node;
  const data = useData(input);
</script>

<p>{view(data(), slot)}</p>
