<script lang="ts">
  import { usePagination, useRequest } from 'reqwell/svelte';
  import { enhance } from '$app/forms';
  import { addTodo, getTodos, PAGE_SIZE } from '$lib/api';

  const { data, error, page, isLastPage } = usePagination(getTodos, { initialPageSize: PAGE_SIZE });
  const { send: add, error: addError } = useRequest(addTodo, { immediate: false });
  let title = $state('');
</script>

<main>
  <ul>
    {#each $data as todo (todo.id)}
      <li>{todo.title}</li>
    {/each}
  </ul>
  <button disabled={$page === 1} onclick={() => $page--}>Previous</button>
  <button disabled={$isLastPage} onclick={() => $page++}>Next</button>
  <form method="POST" action="/?/add" use:enhance>
    <input name="title" aria-label="Title" bind:value={title} />
    <button type="button" onclick={() => add(title)}>Add in the browser</button>
    <button>Add on the server</button>
  </form>
  <p role="status">{($error ?? $addError)?.message}</p>
</main>
