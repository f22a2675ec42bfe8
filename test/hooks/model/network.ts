/** Holds each request on its way to the server, and each answer on its way back, until a step moves it on. */
export const createNetwork = (server, { onWrite, onFailure }) => {
  const sent = [];
  const underWay = [];

  const arrive = trip => {
    if (trip.response) return;
    const data = server.handle(trip.request);
    // Only a failure needs a `Response`, which is slow to make and to read.
    trip.response = data ? JSON.parse(JSON.stringify(data)) : Response.json({}, { status: 404 });
    if (trip.request.type !== 'GET') onWrite();
  };

  const end = (trip, outcome) => {
    if (underWay.includes(trip)) underWay.splice(underWay.indexOf(trip), 1);
    if (outcome instanceof Error) trip.reject(outcome);
    else trip.resolve(outcome);
  };

  const answer = trip => {
    arrive(trip);
    end(trip, trip.response);
  };

  /** What has reached the server loses its answer, and the rest is refused. */
  const fail = trip => {
    onFailure({ isLostWrite: trip.request.type !== 'GET' && trip.response !== undefined });
    const status = trip.request.type === 'DELETE' ? 422 : 503;
    end(trip, trip.response ? new TypeError('fetch failed') : Response.json({}, { status }));
  };

  const requestAdapter = ({ type, url, headers, data }) => {
    const [path, search] = url.split('?');
    const query = Object.fromEntries(new URLSearchParams(search));
    const request = {
      type,
      url,
      path,
      query,
      user: new Headers(headers).get('authorization'),
      body: JSON.parse(data ?? '{}'),
    };
    const trip = { request };
    const response = new Promise((resolve, reject) => Object.assign(trip, { resolve, reject }));
    server.inspect(request);
    sent.push(request);
    underWay.push(trip);
    if (query.atOnce) answer(trip);
    return { response: () => response, headers() {}, abort: () => end(trip, new DOMException('', 'AbortError')) };
  };

  return { sent, underWay, requestAdapter, arrive, answer, fail };
};
