<script lang="ts">
  import Example from './Example.svelte';
  import { FRAMEWORKS } from './frameworks.ts';
  import { ROSTERS, type Page } from './pages.ts';
  import Source from './Source.svelte';

  const { page }: { page: Page } = $props();
  const { framework, component } = $derived(page);
  const isRoster = $derived(ROSTERS.includes(page));
  const append = new URLSearchParams(location.search).has('append');
</script>

<header class="intro">
  <h1>{page.title}</h1>
  <p>{page.summary}</p>
</header>

{#if isRoster}
  <div class="variants">
    <nav class="segments" aria-label="Framework">
      {#each ROSTERS as roster (roster.path)}
        <a href={roster.path + location.search} aria-current={roster === page}>{FRAMEWORKS[roster.framework].label}</a>
      {/each}
    </nav>
    <nav class="segments" aria-label="Paging">
      <a href={page.path} aria-current={!append}>Pages</a>
      <a href="{page.path}?append" aria-current={append}>Load more</a>
    </nav>
  </div>
{/if}

<div class="split">
  <Example {framework} {component} props={isRoster ? { append } : {}} />
  <Source files={[FRAMEWORKS[framework].fileOf(component), ...page.files, page.api ?? 'api.ts']} />
</div>
