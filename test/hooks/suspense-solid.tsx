/** @jsxImportSource solid-js */
import { render } from '@solidjs/testing-library';
import { useSuspenseRequest } from 'reqwell/solid';
import { ErrorBoundary, Suspense } from 'solid-js';

const Name = props => {
  const { data } = useSuspenseRequest(props.method);
  return <b>{data().user.name.toUpperCase()}</b>;
};

export const renderInSolid = methods =>
  render(() => (
    <ErrorBoundary fallback={(error, reset) => <button onClick={reset}>{error.status}</button>}>
      <Suspense fallback="wait">
        {methods.map(method => (
          <Name method={method} />
        ))}
      </Suspense>
    </ErrorBoundary>
  ));
