import { textStore } from './queue.ts';
import { setup } from './setup.ts';

/** A client whose `identity` and token follow `session.name`. By default the server says who asked for what. */
export const setupUsers = async (
  mount,
  handler = ({ headers, url }) => `${headers.authorization} ${url}`,
  options = {},
) => {
  const session = { name: 'ann', track() {} };
  const { client, server } = await setup(
    {
      identity: () => (session.track(), session.name),
      beforeRequest: method => void (method.config.headers.authorization = session.name ?? 'nobody'),
      l2Cache: textStore(),
      ...options,
    },
    handler,
  );
  return {
    client,
    server,
    session,
    sent: () => server.requests.map(({ headers, url }) => `${headers.authorization} ${url}`),
    /** Mounts a component whose `signIn` changes the user through reactive state. */
    mountSignedIn(use, { inputs, fields } = {}) {
      const track = (hooks, given) => {
        session.track = () => given.user.value;
        return use(hooks, given);
      };
      const view = mount(track, { inputs: { ...inputs, user: session.name }, fields });
      const signIn = name => {
        session.name = name;
        view.set({ user: name });
      };
      return Object.assign(view, { signIn });
    },
  };
};
