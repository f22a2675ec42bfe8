export default defineEventHandler(event => answerLogin(getQuery(event).name));
