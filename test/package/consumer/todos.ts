import { createClient } from 'reqwell';

export type Todo = { id: number; title: string };

const client = createClient();
export const getTodos = () => client.Get<Todo[]>('/todos');
export const addTodo = (title: string) => client.Post<Todo>('/todos', { title });

type IsAny<Type> = 0 extends 1 & Type ? true : false;
type IsSame<Left, Right> = [Left, Right] extends [Right, Left] ? (IsAny<Left> extends true ? false : true) : false;

/** `typeOf(value).is<Expected>(true)` compiles only for that very type, which `any` is not. */
export declare const typeOf: <Actual>(value: Actual) => { is<Expected>(verdict: IsSame<Actual, Expected>): void };
