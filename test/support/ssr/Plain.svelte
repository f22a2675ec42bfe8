<script>
  import { useRequest } from 'reqwell/svelte';
  import { onMount, untrack } from 'svelte';

  const { getNotes, addNote, onMounted } = $props();
  const { data, loading } = useRequest(untrack(() => getNotes()));
  onMount(() => onMounted());
</script>

{#if $loading}
  <p>Loading</p>
{:else}
  <ul role="presentation" onclick={addNote}>
    {#each data.current.data as note}<li>{note}</li>{/each}
  </ul>
{/if}
