<script lang="ts">
  import Example from './Example.svelte';
  import { FRAMEWORK_NAMES, FRAMEWORKS } from './frameworks.ts';
  import Source from './Source.svelte';

  const files = FRAMEWORK_NAMES.map(name => FRAMEWORKS[name].fileOf('Todos'));
</script>

<header class="intro hero">
  <h1>One write. <em>Every screen stays true.</em></h1>
  <p>
    Reqwell fetches and caches for React, Vue, Svelte and Solid. A request is a value that names the writes that make it
    stale, so there is no provider and there are no query keys. These four apps share one cache: change a todo in any of
    them.
  </p>
</header>

<div class="quartet">
  {#each FRAMEWORK_NAMES as framework (framework)}
    <Example {framework} component="Todos" />
  {/each}
</div>

<div class="split explained">
  <section>
    <h2>No card knows of the others</h2>
    <ol class="steps">
      <li><b>One request for four.</b> Each card asks for <code>api.todos.list()</code>. They share the answer.</li>
      <li><b>One line ties it together.</b> The list’s <code>hitSource</code> names the writes that change it.</li>
      <li>
        <b>One refetch after a write.</b> Every hook that shows the list keeps its rows until the new ones arrive.
      </li>
    </ol>
  </section>
  <Source files={[...files, 'api.ts']} />
</div>
