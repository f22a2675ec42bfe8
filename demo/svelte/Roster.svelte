<script lang="ts">
  import { usePagination, useRequest } from 'reqwell/svelte';
  import { untrack } from 'svelte';
  import { api, blankStudent, explain, removeStudent, type StudentDraft } from '../api.ts';
  import { CLASSES } from '../schemas.ts';
  import Report from './Report.svelte';
  import StudentForm from './StudentForm.svelte';

  const { append }: { append: boolean } = $props();
  let search = $state('');
  let className = $state('');
  let editing = $state<StudentDraft>();

  const getPage = (page: number, pageSize: number) =>
    api.students.list({ query: { page, pageSize, search, class: className } });
  const { data, loading, error, page, pageCount, total, isLastPage, refresh, remove } =
    usePagination(getPage, {
      watchingStates: [() => search, () => className],
      debounce: [300],
      initialPageSize: 6,
      append: untrack(() => append),
    });
  const removal = useRequest(removeStudent, { immediate: false }).onSuccess(({ args }) =>
    remove(...args),
  );
</script>

<div class="bar">
  <input bind:value={search} type="search" aria-label="Search" placeholder="Search" />
  <select bind:value={className} aria-label="Filter by class">
    <option value="">All classes</option>
    {#each CLASSES as name}<option>{name}</option>{/each}
  </select>
  <button class="primary" onclick={() => (editing = blankStudent())}>Add</button>
</div>
{#if editing}<StudentForm student={editing} onclose={() => (editing = undefined)} />{/if}
{#if removal.error.current}<p role="alert">{explain(removal.error.current)}</p>{/if}
{#if $error}<p role="alert">
    {explain($error)} <button onclick={() => refresh()}>Try again</button>
  </p>{/if}

<ul class="rows students" aria-busy={$loading}>
  {#each $data as student (student.id)}
    <li>
      <span>{student.name}</span>
      <span class="badge">{student.class}</span>
      <small>{student.score}</small>
      <button class="quiet" onclick={() => (editing = student)}>Edit</button>
      <button class="quiet" onclick={() => removal.send(student)}>Delete</button>
    </li>
  {/each}
</ul>
{#if $total === 0}<p class="empty">No student matches.</p>{/if}

{#if $total}
  <div class="bar">
    <small role="status">Page {$page} of {$pageCount} · {$total} in all</small>
    {#if !append}<button disabled={$page === 1} onclick={() => $page--}>Previous</button>{/if}
    <button disabled={$isLastPage} onclick={() => $page++}>
      {append ? 'Load more' : 'Next'}
    </button>
  </div>
{/if}
<Report />
