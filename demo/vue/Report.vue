<script setup lang="ts">
import { useRetriableRequest } from 'reqwell/vue';
import { ref } from 'vue';
import { api, explain } from '../api.ts';

const retries = ref(0);
const { data, loading, error, send, stop } = useRetriableRequest(api.students.report(), {
  immediate: false,
  retry: 3,
  backoff: { delay: 400, multiplier: 2 },
})
  .onRetry(({ retryTimes }) => (retries.value = retryTimes))
  .onSuccess(() => (retries.value = 0))
  .onFail(() => (retries.value = 0));
</script>

<template>
  <section class="panel" aria-label="Report">
    <div class="bar">
      <div>
        <h3>Class averages</h3>
        <small role="status">{{
          loading ? `Try ${retries + 1} of 4…` : 'This report fails two times in three.'
        }}</small>
      </div>
      <button @click="loading ? stop() : void send()">
        {{ loading ? 'Stop' : 'Run report' }}
      </button>
    </div>
    <p v-if="error" role="alert">{{ explain(error) }}</p>
    <label v-for="row in data" :key="row.class" class="average">
      {{ row.class }} <meter max="100" :value="row.average" /> {{ row.average }}
    </label>
  </section>
</template>
