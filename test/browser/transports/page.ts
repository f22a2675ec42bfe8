import { adapterFetch, createClient } from 'reqwell';
import { adapterXhr } from 'reqwell/xhr';

const requestAdapter = { '#fetch': adapterFetch, '#xhr': adapterXhr }[location.hash]();

window.client = createClient({ requestAdapter, cacheFor: null });

/** A method's data or failure, in a form that can leave the page. */
window.outcomeOf = async method => {
  const { ok, data, status, error } = await method.result();
  return ok ? { data, status } : { kind: error.kind, status: error.status, body: error.body, message: error.message };
};

/** Sends a method, and gives all that `onDownload` or `onUpload` reported. */
window.progressOf = async (method, event) => {
  window.reports = [];
  method[event](progress => window.reports.push(progress));
  await method;
  return window.reports;
};
