<script setup lang="ts">
const { data: user } = useRequest(getUser());
const name = ref('');

const signIn = () => $fetch('/actions/sign-in', { method: 'POST', body: { name: name.value } });
const signOut = () => $fetch('/actions/sign-out', { method: 'POST' });
</script>

<template>
  <form v-if="user?.name" @submit.prevent="signOut">
    <h1>Todos of {{ user.name }}</h1>
    <button>Sign out</button>
  </form>
  <form v-else @submit.prevent="signIn">
    <input v-model="name" aria-label="Name" required />
    <button>Sign in</button>
  </form>
</template>
