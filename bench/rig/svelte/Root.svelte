<script>
  import Leaf from './Leaf.svelte';

  const { tree, provider } = $props();
</script>

{#snippet branch(nodes)}
  {#each nodes as node}
    {#if node.children}
      <div>{@render branch(node.children)}</div>
    {:else}
      <Leaf {node} />
    {/if}
  {/each}
{/snippet}

{#if provider}
  <provider.Component {...provider.props}>{@render branch([tree])}</provider.Component>
{:else}
  {@render branch([tree])}
{/if}
