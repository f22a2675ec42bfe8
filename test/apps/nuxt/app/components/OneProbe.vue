<script setup lang="ts">
const { name } = defineProps<{ name: string }>();
const { data } = useRequest(name === 'uncached' ? getUncached() : getProbe(name));
const id = useId();
</script>

<template>
  <p :id="name">{{ data?.text ?? 'loading' }}</p>
  <i>{{ id }}</i>
</template>
