<script>
  import { useForm } from 'reqwell/svelte';

  let { handler, options } = $props();
  // svelte-ignore state_referenced_locally
  const { form } = useForm(handler, options);
</script>

<input bind:value={$form.title} />
<!-- svelte-ignore binding_property_non_reactive -->
<input bind:value={form.current.place.city} />
<p>{$form.title} {form.current.place.city}</p>
