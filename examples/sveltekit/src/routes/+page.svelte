<script lang="ts">
  import Account from './Account.svelte';
  import Todos from './Todos.svelte';
</script>

<Account />
<Todos />
