<script lang="ts">
  import { useStream } from 'reqwell/svelte';
  import { ask } from '../answer-api.ts';
  import { explain } from '../api.ts';

  const { data, status, error, send, close } = useStream(ask, {
    immediate: false,
    parse: JSON.parse,
    initialData: '',
    reduce: (answer, message) => answer + message.data.text,
  });

  let question = $state('What does an otter do all day?');
  const isWriting = $derived($status === 'connecting' || $status === 'open');

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    void send(question);
  }
</script>

<form class="bar" {onsubmit}>
  <input bind:value={question} aria-label="Question" required />
  <button class="primary">Ask</button>
  <button type="button" disabled={!isWriting} onclick={close}>Stop</button>
</form>
{#if $error}<p role="alert">{explain($error)}</p>{/if}

{#if $status === 'idle'}
  <p class="empty">Ask, and the answer is written here.</p>
{:else}
  <p class="answer" aria-live="polite" aria-busy={isWriting}>{$data}</p>
{/if}
<small>The stream is <span class="badge" role="status">{$status}</span></small>
