<script setup lang="ts">
const { data, error, page, isLastPage } = usePagination(getTodos, { initialPageSize: PAGE_SIZE });
const { send: add, error: addError } = useRequest(addTodo, { immediate: false });
const title = ref('');

const addOnServer = () => $fetch('/actions/add', { method: 'POST', body: { title: title.value } });
</script>

<template>
  <main>
    <ul>
      <li v-for="todo in data" :key="todo.id">{{ todo.title }}</li>
    </ul>
    <button :disabled="page === 1" @click="page--">Previous</button>
    <button :disabled="isLastPage" @click="page++">Next</button>
    <form @submit.prevent="addOnServer">
      <input v-model="title" aria-label="Title" />
      <button type="button" @click="add(title)">Add in the browser</button>
      <button>Add on the server</button>
    </form>
    <p role="status">{{ (error ?? addError)?.message }}</p>
  </main>
</template>
