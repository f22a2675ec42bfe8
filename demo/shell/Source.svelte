<script lang="ts">
  import { highlight } from './highlight.ts';

  const { files }: { files: string[] } = $props();
  let chosen = $state<string>();
  const shown = $derived(chosen ?? files[0]);

  const sources = import.meta.glob<string>(['../*.ts', '../{react,vue,svelte,solid}/*'], {
    query: '?raw',
    import: 'default',
  });
</script>

<section class="card source" aria-label="Source">
  <div class="files">
    {#each files as file (file)}
      <button aria-pressed={file === shown} onclick={() => (chosen = file)}>{file.split('/').at(-1)}</button>
    {/each}
  </div>
  {#key shown}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (a keyboard must be able to scroll it) -->
    <div class="code" tabindex="0" role="group" aria-label="demo/{shown}">
      {#await sources[`../${shown}`]!() then source}
        <pre>{#each highlight(source) as { text, kind }}{#if kind}<span class={kind}>{text}</span
              >{:else}{text}{/if}{/each}</pre>
      {/await}
    </div>
  {/key}
</section>
