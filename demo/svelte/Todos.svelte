<script lang="ts">
  import { useRequest } from 'reqwell/svelte';
  import { addTodo, api, explain, toggleTodo } from '../api.ts';

  let title = $state('');
  const todos = useRequest(api.todos.list());
  const add = useRequest(addTodo, { immediate: false }).onSuccess(() => (title = ''));
  const toggle = useRequest(toggleTodo, { immediate: false });
  const error = $derived(todos.error.current ?? add.error.current ?? toggle.error.current);

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    void add.send(title);
  }
</script>

<form class="bar" {onsubmit}>
  <input bind:value={title} aria-label="New todo" placeholder="New todo" required />
  <button class="primary" disabled={add.loading.current}>Add</button>
</form>
{#if error}<p role="alert">{explain(error)}</p>{/if}
<ul class="rows todos" aria-busy={todos.loading.current}>
  {#each todos.data.current as todo (todo.id)}
    <li>
      <label>
        <input type="checkbox" checked={todo.done} onchange={() => toggle.send(todo)} />
        {todo.title}
      </label>
    </li>
  {/each}
</ul>
