<script setup lang="ts">
await pause(100);
const { data: direct } = await useAsyncData('direct', () => getProbe('direct'));
const { data: awaited } = await useRequest(getProbe('awaited'));
const { data: first } = useRequest(getProbe('first'));
const { data: second } = useRequest(() => first.value && getProbe('second'), { track: true });
const { data: missing, error } = useRequest(
  client.Get('/probe', { params: { name: 'failing' }, responseType: 'formData' }),
);
</script>

<template>
  <section :title="direct?.text">
    <p id="awaited">{{ awaited?.text }}</p>
    <p id="second">{{ second?.text }}</p>
    <p id="failing">{{ error ? 'failed' : (missing ?? 'loading') }}</p>
    <slot />
  </section>
</template>
