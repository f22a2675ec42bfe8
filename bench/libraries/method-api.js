/** Reqwell and alova are called alike. */
export const createMethodApi = (client, setCache) => {
  const getMember = (group, id) => client.Get(`/groups/${group}/${id}`, { hitSource: `save ${group}` });
  return {
    read: (route, id) => client.Get(`/${route}/${id}`),
    readMember: getMember,
    putMember: (group, id, row) => setCache(getMember(group, id), row),
    write: group => client.Post(`/groups/${group}`, { done: true }, { name: `save ${group}` }),
  };
};
