<script setup lang="ts">
const { data } = useRequest(search());
</script>

<template>
  <p id="search">{{ data?.text }}</p>
</template>
