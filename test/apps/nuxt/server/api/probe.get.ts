export default defineEventHandler(event => answerProbe(getQuery(event).name, getCookie(event, 'session')));
