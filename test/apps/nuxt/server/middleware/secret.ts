export default defineEventHandler(async event => {
  if (event.path === '/slow') await getProbe('secret');
});
