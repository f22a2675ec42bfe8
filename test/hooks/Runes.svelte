<script>
  import { usePagination, useRequest } from 'reqwell/svelte';

  let { getPage, getProfile } = $props();
  const filter = $state({ odd: false });
  const { data, page } = usePagination((number, size) => getPage(number, size, filter.odd), {
    initialPageSize: 2,
    watchingStates: [() => filter],
  });
  const { data: profile } = useRequest(() => getProfile(), { initialData: { name: '' } });
  const ids = $derived(data.current.map(row => row.id).join());
</script>

<output>{ids} on {$page} for {profile.current.name}</output>
<button onclick={() => $page++}>store</button>
<button onclick={() => page.current++}>rune</button>
<button onclick={() => (filter.odd = true)}>odd</button>
<input bind:value={$profile.name} />
