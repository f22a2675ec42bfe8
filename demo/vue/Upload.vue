<script setup lang="ts">
import { useRequest } from 'reqwell/vue';
import { api, explain } from '../api.ts';

const { data: uploads, loading: listing, error: listError } = useRequest(api.uploads.list());
const { send, abort, loading, uploading, error } = useRequest(
  (file: File) => api.uploads.add({ query: { name: file.name }, body: file }),
  { immediate: false },
);

// `void`, since Vue rethrows the rejection that a handler returns, and `error` shows it already.
const sendChosen = (event: Event) => void send((event.target as HTMLInputElement).files![0]!);
const sendSample = () => void send(new File([new Uint8Array(40_000_000)], 'sample.bin'));
const sizeOf = (bytes: number) =>
  bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
</script>

<template>
  <div class="picker">
    <template v-if="loading">
      <progress aria-label="Upload" :value="uploading.loaded" :max="uploading.total || 1" />
      <small>{{ sizeOf(uploading.loaded) }} of {{ sizeOf(uploading.total) }}</small>
    </template>
    <label v-else class="button"
      >Choose a file <input type="file" @change="sendChosen"
    /></label>
    <button :class="{ primary: !loading }" @click="loading ? abort() : sendSample()">
      {{ loading ? 'Cancel' : 'Send a 40 MB sample' }}
    </button>
  </div>
  <p v-if="error" role="alert">{{ explain(error) }}</p>
  <p v-else-if="listError" role="alert">{{ explain(listError) }}</p>

  <ul class="rows uploads" :aria-busy="listing">
    <li v-for="{ id, name, size } in uploads" :key="id">
      <span>{{ name }}</span>
      <small>{{ sizeOf(size) }}</small>
    </li>
  </ul>
  <p v-if="uploads?.length === 0" class="empty">Nothing has been uploaded yet.</p>
</template>
