import type { IncomingMessage, ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { answerRoutes } from './answers.ts';
import { clubRoutes } from './club.ts';
import { ideaRoutes } from './ideas.ts';
import { noteRoutes } from './notes.ts';
import { postRoutes } from './posts.ts';
import { CUT_OFF, EventStream, HttpError, type Routes } from './route.ts';
import { studentRoutes } from './students.ts';
import { todoRoutes } from './todos.ts';
import { uploadRoutes } from './uploads.ts';

const PREFIX = '/api';
const ID = /(?<=\/)\d+(?=\/|$)/;

const sendEvents = async (response: ServerResponse, { values }: EventStream) => {
  response.writeHead(200, { 'content-type': 'text/event-stream' }).flushHeaders();
  for await (const value of values) {
    if (response.destroyed) return;
    response.write(`data: ${JSON.stringify(value)}\n\n`);
  }
  response.end();
};

const reply = (response: ServerResponse, status: number, body: unknown) => {
  // After the head, since a browser sends a request again by itself if its connection ends without a byte.
  if (body === CUT_OFF) response.writeHead(status, { 'content-length': 2 }).write('{', () => response.destroy());
  else if (body instanceof EventStream) void sendEvents(response, body);
  else if (body === undefined) response.writeHead(204).end();
  else response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
};

/**
 * The demo's API as a middleware, with sample data of its own. `latency`, in ms, makes loading states visible.
 * `beforeWord` sets the pace of a streamed answer.
 */
export const createDemoApi = ({ latency = 250, beforeWord = () => sleep(latency / 3) } = {}) => {
  const routes: Routes = {
    ...todoRoutes(),
    ...studentRoutes(),
    ...postRoutes(),
    ...noteRoutes(),
    ...clubRoutes(),
    ...answerRoutes(beforeWord),
    ...ideaRoutes(() => sleep(latency * 3)),
    ...uploadRoutes(() => sleep(latency / 5)),
  };

  const answer = async (request: IncomingMessage) => {
    const { pathname, searchParams } = new URL(request.url!, 'http://localhost');
    const path = pathname.slice(PREFIX.length);
    const route = routes[`${request.method} ${path.replace(ID, ':id')}`];
    if (!route) throw new HttpError(404, `There is no ${request.method} ${pathname}.`);
    await sleep(latency);
    return route({ id: Number(ID.exec(path)?.[0]), query: Object.fromEntries(searchParams), request });
  };

  return (request: IncomingMessage, response: ServerResponse, next: () => void) => {
    if (!request.url?.startsWith(`${PREFIX}/`)) return next();
    answer(request).then(
      body => reply(response, 200, body),
      (error: Error) => reply(response, error instanceof HttpError ? error.status : 500, { message: error.message }),
    );
  };
};
