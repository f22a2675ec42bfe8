<script setup lang="ts">
import { useRequest } from 'reqwell/vue';
import { computed, ref } from 'vue';
import { addTodo, api, explain, toggleTodo } from '../api.ts';

const title = ref('');
const { data: todos, loading, error: loadError } = useRequest(api.todos.list());
const add = useRequest(addTodo, { immediate: false }).onSuccess(() => (title.value = ''));
const toggle = useRequest(toggleTodo, { immediate: false });
const error = computed(() => loadError.value ?? add.error.value ?? toggle.error.value);
</script>

<template>
  <form class="bar" @submit.prevent="void add.send(title)">
    <input v-model="title" aria-label="New todo" placeholder="New todo" required />
    <button class="primary" :disabled="add.loading.value">Add</button>
  </form>
  <p v-if="error" role="alert">{{ explain(error) }}</p>
  <ul class="rows todos" :aria-busy="loading">
    <li v-for="todo in todos" :key="todo.id">
      <label>
        <input type="checkbox" :checked="todo.done" @change="void toggle.send(todo)" />
        {{ todo.title }}
      </label>
    </li>
  </ul>
</template>
