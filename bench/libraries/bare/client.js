/** The least that a careful caller does with `fetch`. It is also the fetcher of the peers that bring none. */
export const fetchJson = async (url, init) => {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(`${url}: status ${response.status}`);
  return response.json();
};

export const createApi = ({ baseURL }) => ({ read: (route, id) => fetchJson(`${baseURL}/${route}/${id}`) });
