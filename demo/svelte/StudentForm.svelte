<script lang="ts">
  import { useRequest } from 'reqwell/svelte';
  import { onMount, untrack } from 'svelte';
  import { explain, saveStudent, type StudentDraft } from '../api.ts';
  import { CLASSES } from '../schemas.ts';

  const { student, onclose }: { student: StudentDraft; onclose: () => void } = $props();

  let dialog: HTMLDialogElement | undefined;
  const close = () => dialog?.close();
  onMount(() => dialog?.showModal());

  const draft = $state(untrack(() => ({ ...student })));
  // The list names this write as a `hitSource`, so there is nothing to refresh by hand.
  const { send, loading, error } = useRequest(saveStudent, { immediate: false }).onSuccess(
    close,
  );

  function onsubmit(event: SubmitEvent) {
    event.preventDefault();
    void send(draft);
  }
</script>

<dialog bind:this={dialog} aria-label="Student" {onclose}>
  <form {onsubmit}>
    <h3>{draft.id ? 'Edit' : 'Add a'} student</h3>
    <label>Name <input bind:value={draft.name} required /></label>
    <label>
      Class
      <select bind:value={draft.class}>
        {#each CLASSES as name}<option>{name}</option>{/each}
      </select>
    </label>
    <label>
      Score <input bind:value={draft.score} type="number" required min="0" max="100" />
    </label>
    {#if $error}<p role="alert">{explain($error)}</p>{/if}
    <footer>
      <button type="button" onclick={close}>Cancel</button>
      <button class="primary" disabled={$loading}>Save</button>
    </footer>
  </form>
</dialog>
