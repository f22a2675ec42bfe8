import { StrictMode, Suspense, useEffect } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { useRequest, useSuspenseRequest } from 'reqwell/react';

const List = ({ notes, addNote, onMounted }) => {
  useEffect(onMounted, []);
  return (
    <ul onClick={addNote}>
      {notes.data.map(note => (
        <li key={note}>{note}</li>
      ))}
    </ul>
  );
};

const Suspending = props => <List {...props} notes={useSuspenseRequest(props.getNotes()).data} />;

const PAGES = {
  Plain(props) {
    const { data, loading } = useRequest(props.getNotes());
    return loading ? <p>Loading</p> : <List {...props} notes={data} />;
  },
  Suspense: props => (
    <main>
      <Suspense fallback={<p>Loading</p>}>
        <Suspending {...props} />
      </Suspense>
    </main>
  ),
};

const elementOf = (Page, props) => (
  <StrictMode>
    <Page {...props} />
  </StrictMode>
);

export const render = async (page, props, output) => {
  const { renderToPipeableStream } = await import('react-dom/server');
  const { pipe } = renderToPipeableStream(elementOf(PAGES[page], props), {
    onShellReady: () => pipe(output),
    onShellError: error => output.destroy(error),
    onError: error => `status ${error.status}`,
  });
};

export const start = (page, props, target) => hydrateRoot(target, elementOf(PAGES[page], props));
