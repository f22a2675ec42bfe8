export default defineNuxtConfig({
  compatibilityDate: '2025-07-15',
  modules: ['reqwell/nuxt'],
  app: { head: { title: 'Todos', link: [{ rel: 'icon', href: 'data:,' }] } },
});
