export default defineEventHandler(event => answerSearch(getCookie(event, 'session')));
