export default defineEventHandler(event => {
  const { page, size } = getQuery(event);
  return listTodos(getCookie(event, 'session'), Number(page), Number(size));
});
