<script setup lang="ts">
import { useRequest } from 'reqwell/vue';
import { onMounted, reactive, useTemplateRef } from 'vue';
import { explain, saveStudent, type StudentDraft } from '../api.ts';
import { CLASSES } from '../schemas.ts';

const { student } = defineProps<{ student: StudentDraft }>();

const dialog = useTemplateRef('dialog');
const close = (): void => dialog.value?.close();
onMounted(() => dialog.value?.showModal());

const draft = reactive({ ...student });
// The list names this write as a `hitSource`, so there is nothing to refresh by hand.
const { send, loading, error } = useRequest(saveStudent, { immediate: false }).onSuccess(close);
</script>

<template>
  <dialog ref="dialog" aria-label="Student">
    <form @submit.prevent="void send(draft)">
      <h3>{{ student.id ? 'Edit' : 'Add a' }} student</h3>
      <label>Name <input v-model="draft.name" required /></label>
      <label>
        Class
        <select v-model="draft.class">
          <option v-for="name in CLASSES" :key="name">{{ name }}</option>
        </select>
      </label>
      <label
        >Score <input v-model="draft.score" type="number" required min="0" max="100"
      /></label>
      <p v-if="error" role="alert">{{ explain(error) }}</p>
      <footer>
        <button type="button" @click="close">Cancel</button>
        <button class="primary" :disabled="loading">Save</button>
      </footer>
    </form>
  </dialog>
</template>
