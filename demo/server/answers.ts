import { Question } from '../schemas.ts';
import { EventStream, readBody, type Routes } from './route.ts';

const ANSWER =
  'Whatever you ask, this server knows only about otters. An otter spends much of its day looking after its coat, ' +
  'because the air that is caught in the fur is what keeps it warm. It hunts at dusk, and feels for fish with its ' +
  'whiskers where the water is too muddy to see. Afterwards it rolls itself dry in the grass, and goes home to a ' +
  'hole among the roots on the bank.';

export const answerRoutes = (beforeWord: () => Promise<void>): Routes => {
  const write = async function* (text: string) {
    for (const word of text.split(/(?= )/)) {
      await beforeWord();
      yield { text: word };
    }
  };

  return {
    async 'POST /answers'({ request }) {
      const { question } = await readBody(Question, request);
      return new EventStream(write(`You asked: “${question}” ${ANSWER}`));
    },
  };
};
