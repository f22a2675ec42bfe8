export default defineEventHandler(async event => {
  const user = getCookie(event, 'session');
  if (!user) throw createError({ statusCode: 401, message: 'Sign in first' });
  return saveTodo(user, (await readBody(event)).title);
});
