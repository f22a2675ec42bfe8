<script>
  import Nodes from './Nodes.svelte';

  const { tree, provider } = $props();
</script>

{#if provider}
  <provider.Component {...provider.props}><Nodes nodes={[tree]} /></provider.Component>
{:else}
  <Nodes nodes={[tree]} />
{/if}
