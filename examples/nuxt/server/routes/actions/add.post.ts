export default defineEventHandler(async event => addTodo((await readBody(event)).title));
