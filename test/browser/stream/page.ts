import { createClient } from 'reqwell';
import { devtools } from 'reqwell/devtools';
import { stream } from 'reqwell/stream';
import { adapterXhr } from 'reqwell/xhr';

window.client = createClient();
window.xhrClient = createClient({ requestAdapter: adapterXhr() });
window.inspectedClient = () => createClient({ plugins: [devtools({ open: true })] });
window.received = [];

/** A stream's data and failure, in a form that can leave the page. */
window.outcomeOf = async (method, options) => {
  const data = [];
  try {
    for await (const message of stream(method, options)) {
      data.push(message.data);
      window.received.push(message.data);
    }
    return { data };
  } catch ({ kind, message }) {
    return { data, kind, message };
  }
};
