<script lang="ts">
  import ExamplePage from './ExamplePage.svelte';
  import Home from './Home.svelte';
  import { PAGES } from './pages.ts';

  const isHome = location.pathname === '/';
  const page = PAGES.find(({ path }) => path === location.pathname);
  const menu = PAGES.filter(({ section }, index) => section !== PAGES[index - 1]?.section);
</script>

<svelte:head>
  <title>{page ? `${page.section} · Reqwell` : 'Reqwell'}</title>
</svelte:head>

<header class="masthead">
  <a class="brand" href="/"><img src="/logo.svg" alt="" width="26" height="26" />Reqwell</a>
  <nav aria-label="Examples">
    {#each menu as { path, section } (path)}
      <a href={path} aria-current={section === page?.section}>{section}</a>
    {/each}
  </nav>
</header>

<main>
  {#if isHome}
    <Home />
  {:else if page}
    <ExamplePage {page} />
  {:else}
    <header class="intro">
      <h1>There is no such page</h1>
      <p>Pick an example above, or <a href="/">go back to the start</a>.</p>
    </header>
  {/if}
</main>
