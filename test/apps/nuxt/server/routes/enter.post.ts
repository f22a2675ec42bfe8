export default defineEventHandler(async event => sendRedirect(event, await enter(getQuery(event).name), 303));
