<script>
  import Leaf from './Leaf.svelte';
  import Nodes from './Nodes.svelte';

  const { nodes } = $props();
</script>

{#each nodes as node}
  {#if node.children}
    <div><Nodes nodes={node.children} /></div>
  {:else}
    <Leaf {node} />
  {/if}
{/each}
