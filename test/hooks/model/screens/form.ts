import { ok } from 'node:assert';
import { ignore } from './reads.ts';

/** A form that moves between rows. What is typed names its author and its row, which the server checks. */
export const form = (world, slot, { index }) => {
  const inputs = { id: 1 };
  // With no `identity`, stored drafts are everybody's.
  const store = world.setting.signIn !== 'clear';
  const drafts = new Map();
  const placeNow = () => `${world.session.user} ${inputs.id}`;
  let count = 0;
  /** When the form on screen was opened, and when its hook last acted. */
  let clearsAtOpening, visitAtAction;

  const open = () => {
    if (!store) for (const draft of drafts.values()) draft.mayBeGone = true;
    visitAtAction = world.visit;
  };

  return {
    inputs,
    keepsFailure: true,
    mounting() {
      open();
      clearsAtOpening = world.clears;
    },
    use: ({ useForm }, { id }) =>
      useForm(({ typed }) => world.api.change(id.get(), { ...typed }, { params: { form: index } }), {
        initialForm: { typed: null },
        store,
      }),
    actions: {
      type(_pick, { updateForm }) {
        const typed = { by: world.session.user, record: inputs.id, text: ++count };
        drafts.set(placeNow(), { text: count, clears: world.clears });
        visitAtAction = world.visit;
        updateForm({ typed });
      },
      move(pick) {
        const id = (pick % 3) + 1;
        if (id !== inputs.id && !store) open();
        slot.set({ id });
      },
      submit(_pick, { send }) {
        const draft = drafts.get(placeNow());
        visitAtAction = world.visit;
        send().then(() => draft && (draft.mayBeGone = true), ignore);
        return world.tick();
      },
    },
    check({ form: { typed } }) {
      if (world.setting.signIn === 'unwatched' && visitAtAction !== world.visit) return;
      const draft = drafts.get(placeNow());
      // `clear()` empties the form on screen.
      const wasCleared = clearsAtOpening !== world.clears && draft?.clears !== world.clears;
      if (typed) ok(typed.text === draft?.text, `The draft is ${draft?.text}`);
      else ok(!draft || draft.mayBeGone || wasCleared, `Draft ${draft?.text} is lost`);
    },
    follows: () => [],
  };
};
