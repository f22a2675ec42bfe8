import { usePagination, useRequest } from 'reqwell/vue';
import { createSSRApp, h, onMounted, Suspense } from 'vue';

const listOf = (notes, { addNote }) =>
  h(
    'ul',
    { onClick: addNote },
    notes.map(note => h('li', note)),
  );

const viewOf =
  ({ data, loading }, props) =>
  () =>
    loading.value ? h('p', 'Loading') : listOf(data.value.data, props);

const PAGES = {
  Plain: props => viewOf(useRequest(props.getNotes()), props),
  AwaitRequest: async props => viewOf(await useRequest(props.getNotes()), props),
  async AwaitPagination(props) {
    const { data } = await usePagination(page => props.getNotes({ page }));
    return () => listOf(data.value, props);
  },
  // After an await, Vue no longer knows which component is being set up.
  async AwaitLate(props) {
    await Promise.resolve();
    return PAGES.AwaitRequest(props);
  },
};

const appOf = (page, props) => {
  const Page = {
    setup() {
      onMounted(props.onMounted);
      return PAGES[page](props);
    },
  };
  return createSSRApp({ render: () => h(Suspense, () => h(Page)) });
};

/** A build defines these, and Vue warns without them. */
export const head =
  '<script>__VUE_OPTIONS_API__ = __VUE_PROD_DEVTOOLS__ = __VUE_PROD_HYDRATION_MISMATCH_DETAILS__ = false</script>';

export const render = async (page, props, output) => {
  const { renderToString } = await import('vue/server-renderer');
  output.end(await renderToString(appOf(page, props)));
};

export const start = (page, props, target) => appOf(page, props).mount(target);
