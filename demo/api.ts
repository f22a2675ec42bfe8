import { createClient, type Failure } from 'reqwell';
import { defineApi, endpoint } from 'reqwell/api';
import { devtools } from 'reqwell/devtools';
import { optimistic } from 'reqwell/plugins';
import { adapterXhr } from 'reqwell/xhr';
import { z } from 'zod';
import * as schema from './schemas.ts';

export const client = createClient({
  baseURL: '/api',
  // The default adapter is fetch, which cannot report the progress of an upload.
  requestAdapter: adapterXhr(),
  // On a phone, the open inspector would hide what it inspects.
  plugins: [devtools({ open: location.pathname === '/' && innerWidth > 720 })],
});

export const api = defineApi(client, {
  todos: {
    list: endpoint('GET /todos', {
      response: z.array(schema.Todo),
      hitSource: ['todos.add', 'todos.update'],
    }),
    add: endpoint('POST /todos', { body: schema.NewTodo }),
    update: endpoint('PATCH /todos/:id', { body: schema.TodoChange }),
  },
  students: {
    list: endpoint('GET /students', {
      query: schema.StudentQuery,
      response: schema.StudentPage,
      hitSource: ['students.add', 'students.update', 'students.remove'],
    }),
    add: endpoint('POST /students', { body: schema.NewStudent }),
    update: endpoint('PUT /students/:id', { body: schema.NewStudent }),
    remove: endpoint('DELETE /students/:id'),
    report: endpoint('GET /report', { response: schema.Report, cacheFor: 0 }),
  },
  posts: {
    list: endpoint('GET /posts', {
      query: schema.PostQuery,
      response: schema.PostPage,
      hitSource: 'posts.add',
    }),
    add: endpoint('POST /posts', { body: schema.NewPost }),
  },
  ideas: {
    list: endpoint('GET /ideas', { response: z.array(schema.Idea), hitSource: 'ideas.like' }),
    like: endpoint('PUT /ideas/:id/like', { body: schema.Like }),
  },
  uploads: {
    list: endpoint('GET /uploads', {
      response: z.array(schema.Upload),
      hitSource: 'uploads.add',
    }),
    add: endpoint('POST /uploads', { query: schema.UploadQuery, body: z.instanceof(Blob) }),
  },
  notes: {
    list: endpoint('GET /notes', {
      response: z.array(schema.Note),
      hitSource: ['notes.add', 'notes.update', 'notes.remove'],
      // Kept in localStorage, and shown while a fresh list loads or cannot.
      cacheFor: { mode: 'restore', expire: 1000, staleFor: Infinity },
    }),
    add: endpoint('POST /notes', { body: schema.NewNote, response: schema.Note }),
    update: endpoint('PUT /notes/:id', { body: schema.NewNote, response: schema.Note }),
    remove: endpoint('DELETE /notes/:id', { response: schema.Note }),
  },
  server: {
    state: endpoint('GET /server', { response: schema.ServerState, hitSource: 'server.set' }),
    set: endpoint('PUT /server', { body: schema.Connection }),
  },
});

export const addTodo = (title: string) => api.todos.add({ body: { title } });

export const toggleTodo = ({ id, done }: schema.Todo) =>
  api.todos.update({
    path: { id },
    body: { done: !done },
    plugins: [
      optimistic(api.todos.list(), todos =>
        todos.map(todo => (todo.id === id ? { ...todo, done: !done } : todo)),
      ),
    ],
  });

export type StudentDraft = schema.NewStudent & { id?: number };

export const blankStudent = (): StudentDraft => ({ name: '', class: 'Acorn', score: 75 });

export const saveStudent = ({ id, ...body }: StudentDraft) =>
  id ? api.students.update({ path: { id }, body }) : api.students.add({ body });

export const removeStudent = ({ id }: schema.Student) => api.students.remove({ path: { id } });

/** What to tell the user: the words of the server or the schema, where they had any. */
export const explain = (error: Failure) =>
  schema.Refusal.safeParse(error.body).data?.message ??
  error.issues?.[0]?.message ??
  (error.kind === 'network' ? 'The server cannot be reached.' : error.message);
