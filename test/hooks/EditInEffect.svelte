<script>
  import { useForm } from 'reqwell/svelte';

  let { handler, edit } = $props();
  // svelte-ignore state_referenced_locally
  const hook = useForm(handler, { initialForm: { title: '' } });
  const { form } = hook;
  $effect(() => edit(hook));
</script>

<p>{$form.title}</p>
