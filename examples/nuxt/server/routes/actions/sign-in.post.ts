export default defineEventHandler(async event => {
  setCookie(event, 'session', (await readBody(event)).name, { httpOnly: true, sameSite: 'lax' });
  return null;
});
