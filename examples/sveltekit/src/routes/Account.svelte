<script lang="ts">
  import { useRequest } from 'reqwell/svelte';
  import { enhance } from '$app/forms';
  import { getUser } from '$lib/api';

  const { data: user } = useRequest(getUser());
</script>

{#if $user?.name}
  <form method="POST" action="/?/signOut" use:enhance>
    <h1>Todos of {$user.name}</h1>
    <button>Sign out</button>
  </form>
{:else}
  <form method="POST" action="/?/signIn" use:enhance>
    <input name="name" aria-label="Name" required />
    <button>Sign in</button>
  </form>
{/if}
