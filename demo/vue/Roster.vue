<script setup lang="ts">
import { usePagination, useRequest } from 'reqwell/vue';
import { ref } from 'vue';
import { api, blankStudent, explain, removeStudent, type StudentDraft } from '../api.ts';
import { CLASSES } from '../schemas.ts';
import Report from './Report.vue';
import StudentForm from './StudentForm.vue';

const { append } = defineProps<{ append: boolean }>();
const search = ref('');
const className = ref('');
const editing = ref<StudentDraft>();

const getPage = (page: number, pageSize: number) =>
  api.students.list({
    query: { page, pageSize, search: search.value, class: className.value },
  });
const { data, loading, error, page, pageCount, total, isLastPage, refresh, remove } =
  usePagination(getPage, {
    watchingStates: [search, className],
    debounce: [300],
    initialPageSize: 6,
    append,
  });
const removal = useRequest(removeStudent, { immediate: false }).onSuccess(({ args }) =>
  remove(...args),
);
</script>

<template>
  <div class="bar">
    <input v-model="search" type="search" aria-label="Search" placeholder="Search" />
    <select v-model="className" aria-label="Filter by class">
      <option value="">All classes</option>
      <option v-for="name in CLASSES" :key="name">{{ name }}</option>
    </select>
    <button class="primary" @click="editing = blankStudent()">Add</button>
  </div>
  <StudentForm v-if="editing" :student="editing" @close="editing = undefined" />
  <p v-if="removal.error.value" role="alert">{{ explain(removal.error.value) }}</p>
  <p v-if="error" role="alert">
    {{ explain(error) }} <button @click="refresh()">Try again</button>
  </p>

  <ul class="rows students" :aria-busy="loading">
    <li v-for="student in data" :key="student.id">
      <span>{{ student.name }}</span>
      <span class="badge">{{ student.class }}</span>
      <small>{{ student.score }}</small>
      <button class="quiet" @click="editing = student">Edit</button>
      <button class="quiet" @click="void removal.send(student)">Delete</button>
    </li>
  </ul>
  <p v-if="total === 0" class="empty">No student matches.</p>

  <div v-if="total" class="bar">
    <small role="status">Page {{ page }} of {{ pageCount }} · {{ total }} in all</small>
    <button v-if="!append" :disabled="page === 1" @click="page--">Previous</button>
    <button :disabled="isLastPage" @click="page++">{{ append ? 'Load more' : 'Next' }}</button>
  </div>
  <Report />
</template>
