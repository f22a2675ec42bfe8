import { ofetch } from 'ofetch';

export const createApi = ({ baseURL }) => {
  const api = ofetch.create({ baseURL });
  return { read: (route, id) => api(`/${route}/${id}`) };
};
