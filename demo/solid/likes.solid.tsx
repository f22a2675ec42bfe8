/** @jsxImportSource solid-js */
import { optimistic } from 'reqwell/plugins';
import { useRequest } from 'reqwell/solid';
import { Index, Show } from 'solid-js';
import { api, explain } from '../api.ts';
import type { Idea } from '../schemas.ts';

const withLike = (idea: Idea, liked: boolean) => ({
  ...idea,
  liked,
  likes: idea.likes + (liked ? 1 : -1),
});

// Each pending like is a layer over the confirmed list. A failure takes away its own layer only.
const setLiked = (id: number, liked: boolean) =>
  api.ideas.like({
    path: { id },
    body: { liked },
    plugins: [
      optimistic(api.ideas.list(), ideas =>
        ideas.map(idea => (idea.id === id ? withLike(idea, liked) : idea)),
      ),
    ],
  });

function Row(props: { idea: Idea }) {
  const { send, error } = useRequest(setLiked, { immediate: false });

  return (
    <li>
      <div>
        {props.idea.title}
        <Show when={error()}>{error => <p role="alert">{explain(error())}</p>}</Show>
      </div>
      <Show when={props.idea.closed}>
        <span class="badge">Closed</span>
      </Show>
      <button
        class="like"
        aria-label={`Like: ${props.idea.likes}`}
        aria-pressed={props.idea.liked}
        onClick={() => send(props.idea.id, !props.idea.liked)}
      >
        {props.idea.likes}
      </button>
    </li>
  );
}

export default function Likes() {
  const { data, loading, error } = useRequest(api.ideas.list());

  return (
    <>
      <Show when={error()}>{error => <p role="alert">{explain(error())}</p>}</Show>
      <ul class="rows ideas" aria-busy={loading()}>
        <Index each={data()}>{idea => <Row idea={idea()} />}</Index>
      </ul>
    </>
  );
}
