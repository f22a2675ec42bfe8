/** What each page is given, on both sides. */
export const propsFor = (client, { cacheFor }) => ({
  getNotes: params => client.Get('/notes', { params, cacheFor, hitSource: 'addNote' }),
  addNote: () => void client.Post('/notes', {}, { name: 'addNote' }).send(),
  onMounted: () => void (document.body.dataset.mounted = 'true'),
});

export const loadFramework = name =>
  ({
    react: () => import('./react-pages.tsx'),
    vue: () => import('./vue-pages.ts'),
    svelte: () => import('./svelte-pages.ts'),
    solid: () => import('./solid-pages.jsx'),
  })[name]();
