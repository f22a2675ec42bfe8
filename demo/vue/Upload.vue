<script setup lang="ts">
import { useRequest, useUploader } from 'reqwell/vue';
import { api, explain } from '../api.ts';

const [WAITING, DONE, FAILED] = [0, 2, 3];

const { data: uploads, loading, error } = useRequest(api.uploads.list());
const { fileList, appendFiles, upload, abort, removeFiles } = useUploader(
  ({ file, name }) => api.uploads.add({ query: { name }, body: file }),
  { concurrency: 2 },
);

// Only the new ones, since `upload()` would also send those that were cancelled.
const sendLast = async (count: number) => {
  if (count > 0) await upload(...fileList.value.slice(-count));
};
const sendChosen = () => appendFiles({ multiple: true }).then(sendLast);
const sendSamples = () => appendFiles([40, 20, 10].map(sampleOf)).then(sendLast);

const sampleOf = (size: number) => new File([new Uint8Array(size * 1e6)], `sample-${size}.bin`);
const sizeOf = (bytes: number) =>
  bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
</script>

<template>
  <div class="picker">
    <button @click="sendChosen">Choose files</button>
    <button class="primary" @click="sendSamples">Send three samples</button>
  </div>

  <ul class="rows outbox">
    <li v-for="item in fileList" :key="item.id">
      <div>
        <span>{{ item.file?.name }}</span>
        <small v-if="item.status === WAITING">Waiting</small>
        <small v-else-if="item.status === FAILED">Not sent</small>
        <small v-else>
          {{ sizeOf(item.progress.uploaded) }} of {{ sizeOf(item.progress.total) }}
        </small>
        <progress
          :aria-label="item.file?.name"
          :value="item.progress.uploaded"
          :max="item.progress.total || 1"
        />
        <p v-if="item.error && item.error.kind !== 'abort'" role="alert">
          {{ explain(item.error) }}
        </p>
      </div>
      <button v-if="item.status === DONE" class="quiet" @click="removeFiles(item)">
        Clear
      </button>
      <button v-else-if="item.status === FAILED" class="quiet" @click="upload(item)">
        Retry
      </button>
      <button v-else class="quiet" @click="abort(item)">Cancel</button>
    </li>
  </ul>

  <section class="panel">
    <h3>On the server</h3>
    <p v-if="error" role="alert">{{ explain(error) }}</p>
    <ul class="rows uploads" :aria-busy="loading">
      <li v-for="{ id, name, size } in uploads" :key="id">
        <span>{{ name }}</span>
        <small>{{ sizeOf(size) }}</small>
      </li>
    </ul>
    <p v-if="uploads?.length === 0" class="empty">Nothing has been uploaded yet.</p>
  </section>
</template>
