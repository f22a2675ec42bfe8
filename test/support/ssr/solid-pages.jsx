import { useRequest, useSuspenseRequest } from 'reqwell/solid';
import { ErrorBoundary, For, onMount, Show, Suspense } from 'solid-js';
import { generateHydrationScript, hydrate, renderToStream, renderToString } from 'solid-js/web';

const List = props => {
  onMount(props.onMounted);
  return (
    <ul onClick={props.addNote}>
      <For each={props.notes?.data}>{note => <li>{note}</li>}</For>
    </ul>
  );
};

const Suspending = props => {
  const { data } = useSuspenseRequest(props.getNotes());
  return (
    <Show when={data() !== null} fallback={<p>Empty</p>}>
      <List {...props} notes={data()} />
    </Show>
  );
};

const PAGES = {
  Plain(props) {
    const { data, loading } = useRequest(props.getNotes());
    return (
      <Show when={!loading()} fallback={<p>Loading</p>}>
        <List {...props} notes={data()} />
      </Show>
    );
  },
  Suspense: props => (
    <main>
      <ErrorBoundary fallback={(error, retry) => <button onClick={retry}>Retry {error.status}</button>}>
        <Suspense fallback={<p>Loading</p>}>
          <Suspending {...props} />
        </Suspense>
      </ErrorBoundary>
    </main>
  ),
  SuspenseAtOnce: props => PAGES.Suspense(props),
};

export const head = generateHydrationScript();

export const render = (page, props, output) => {
  const Page = PAGES[page];
  if (page === 'Suspense') renderToStream(() => <Page {...props} />).pipe(output);
  else output.end(renderToString(() => <Page {...props} />));
};

export const start = (page, props, target) => {
  const Page = PAGES[page];
  hydrate(() => <Page {...props} />, target);
};
