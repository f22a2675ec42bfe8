import { z } from 'zod';

const line = (maxLength: number) => z.string().trim().min(1, 'Write something first.').max(maxLength);

export const Todo = z.object({ id: z.number(), title: line(60), done: z.boolean() });
export const NewTodo = Todo.pick({ title: true });
export const TodoChange = Todo.pick({ done: true });

export const CLASSES = ['Acorn', 'Birch', 'Cedar'];
export const NewStudent = z.object({ name: line(40), class: z.string(), score: z.number().int().min(0).max(100) });
export const Student = NewStudent.extend({ id: z.number() });
export const StudentPage = z.object({ data: z.array(Student), total: z.number() });
export const StudentQuery = z.object({
  page: z.coerce.number<number>().int().min(1),
  pageSize: z.coerce.number<number>().int().min(1),
  search: z.string().default(''),
  class: z.string().default(''),
});
export const Report = z.array(z.object({ class: z.string(), average: z.number() }));

export const NewPost = z.object({ text: line(140) });
const Post = NewPost.extend({ id: z.number(), postedAt: z.coerce.date() });
export const PostPage = z.object({ data: z.array(Post), next: z.string().nullable() });
export const PostQuery = z.object({ cursor: z.string().optional() });

export const Like = z.object({ liked: z.boolean() });
export const Idea = Like.extend({ id: z.number(), title: z.string(), closed: z.boolean(), likes: z.number() });

export const Upload = z.object({ id: z.number(), name: line(255), size: z.number() });
export const UploadQuery = Upload.pick({ name: true });

/** The page makes up `key`, so that it knows its own note in a list even if the answer with the `id` was lost. */
export const NewNote = z.object({ key: z.string(), text: line(140) });
export const Note = NewNote.extend({ id: z.number() });

export const CONNECTIONS = ['Online', 'Loses answers', 'Offline'] as const;
export const Connection = z.object({ connection: z.enum(CONNECTIONS) });
export const ServerState = Connection.extend({
  log: z.array(z.object({ id: z.number(), change: z.string(), arrivals: z.number() })),
});

export const NewName = z.object({ name: line(24) });
export const NewMessage = z.object({ authorId: z.number(), text: line(140) });

export const Question = z.object({ question: line(140) });

export const Refusal = z.object({ message: z.string() });

export type Todo = z.infer<typeof Todo>;
export type NewStudent = z.infer<typeof NewStudent>;
export type Student = z.infer<typeof Student>;
export type Idea = z.infer<typeof Idea>;
export type NewNote = z.infer<typeof NewNote>;
export type Connection = z.infer<typeof Connection>['connection'];
