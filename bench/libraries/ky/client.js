import ky from 'ky';

export const createApi = ({ baseURL }) => {
  const api = ky.create({ prefixUrl: baseURL });
  return { read: (route, id) => api.get(`${route}/${id}`).json() };
};
