<script lang="ts">
  import { useCursorPagination, useRequest } from 'reqwell/svelte';
  import { api, explain } from '../api.ts';

  const { data, loading, loadingMore, error, hasNext, loadNext, reload } = useCursorPagination(
    cursor => api.posts.list({ query: { cursor } }),
    { next: response => response.next },
  );

  let text = $state('');
  const post = useRequest(() => api.posts.add({ body: { text } }), {
    immediate: false,
  }).onSuccess(() => (text = ''));

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    void post.send();
  }
</script>

<form class="bar" {onsubmit}>
  <input bind:value={text} aria-label="New post" placeholder="What did you see?" required />
  <button class="primary" disabled={post.loading.current}>Post</button>
</form>
{#if post.error.current}<p role="alert">{explain(post.error.current)}</p>{/if}

<ul class="rows posts" aria-busy={$loading}>
  {#each $data as { id, text, postedAt } (id)}
    <li>
      <span>{text}</span>
      <small>{postedAt.toLocaleTimeString([], { timeStyle: 'short' })}</small>
    </li>
  {/each}
</ul>

{#if $error}
  <p role="alert">
    {explain($error)}
    <button onclick={() => ($hasNext ? loadNext() : reload())}>Try again</button>
  </p>
{:else if $hasNext}
  <button onclick={() => loadNext()}>{$loadingMore ? 'Loading…' : 'Load older posts'}</button>
{:else if !$loading}
  <small class="end">You have read them all.</small>
{/if}
