<script setup lang="ts">
const isReady = ref(false);
onMounted(() => (isReady.value = true));
</script>

<template>
  <nav :id="isReady ? 'ready' : undefined">
    <button @click="navigateTo('/other')">Other</button>
    <button @click="navigateTo('/static')">Static</button>
  </nav>
</template>
