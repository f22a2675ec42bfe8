/** @jsxImportSource solid-js */
import { render } from '@solidjs/testing-library';
import { useSuspenseRequest } from 'reqwell/solid';
import * as solid from 'solid-js';

// Solid 2 has other names for these, and gives the error as an accessor.
const ErrorBoundary = Reflect.get(solid, 'Errored') ?? solid.ErrorBoundary;
const Suspense = Reflect.get(solid, 'Loading') ?? solid.Suspense;
const statusOf = error => (typeof error === 'function' ? error() : error).status;

/** A boundary of Solid 2 never goes back to its fallback. */
export const waitingAgain = 'Loading' in solid ? '' : 'wait';

const Name = props => {
  const { data } = useSuspenseRequest(props.method);
  return <b>{data().user.name.toUpperCase()}</b>;
};

export const renderer = methods =>
  render(() => (
    <ErrorBoundary fallback={(error, reset) => <button onClick={reset}>{statusOf(error)}</button>}>
      <Suspense fallback="wait">
        {methods.map(method => (
          <Name method={method} />
        ))}
      </Suspense>
    </ErrorBoundary>
  ));
