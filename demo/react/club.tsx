import { useState } from 'react';
import { useRequest } from 'reqwell/react';
import { explain } from '../api.ts';
import { getMe, getMessages, post, postAsHeron, rename } from '../club-api.ts';

export default function Club() {
  const me = useRequest(getMe());
  const messages = useRequest(getMessages(), { initialData: [] });
  const posting = useRequest(post, { immediate: false });
  const renaming = useRequest(rename, { immediate: false });
  const [news, setNews] = useState('');
  const error = me.error ?? messages.error ?? posting.error ?? renaming.error;

  const askHeron = async () => {
    const response = await postAsHeron().catch(() => undefined);
    setNews(response?.ok ? 'Done. Leave this tab and come back.' : 'That failed.');
  };

  return (
    <>
      {error && <p role="alert">{explain(error)}</p>}
      <ul className="rows messages" aria-busy={messages.loading}>
        {messages.data.map(({ id, text, author }) => (
          <li key={id}>
            <span>{text}</span>
            <span className="badge">{author.name}</span>
          </li>
        ))}
      </ul>

      <section className="part">
        <small>
          <code>invalidateByPath</code>: a POST to /messages refetches /messages.
        </small>
        <form className="bar" action={form => void posting.send(form.get('text') as string)}>
          <input name="text" aria-label="New message" placeholder="New message" required />
          <button className="primary" disabled={posting.loading}>
            Post
          </button>
        </form>
      </section>

      <section className="part">
        <small>
          <code>records</code>: your messages show your new name, and are not fetched again.
        </small>
        <form className="bar" action={form => void renaming.send(form.get('name') as string)}>
          <input
            name="name"
            aria-label="New name"
            placeholder={me.data && `A new name for ${me.data.name}`}
            required
          />
          <button disabled={renaming.loading}>Rename</button>
        </form>
      </section>

      <section className="part">
        <small>
          <code>autoRefresh</code>: what others write shows when you return to the page.
        </small>
        <button onClick={askHeron}>Have Heron post from elsewhere</button>
        <small role="status">{news}</small>
      </section>
    </>
  );
}
