import type { ClientState } from '../send/client-types.ts';
import { titleOf } from '../send/error.ts';
import type { Method } from '../send/method.ts';
import { advise } from '../values/advice.ts';

const MOST_KEYS = 1000;

/** By its text, since a function that is written in place is a new one for each method. */
const transformOf = ({ config }: Method): string => `${config.transform ?? ''}`;

/** Warns where one method would be given the shape that another's `transform` made. */
export const adviseOnTransforms = ({ events }: ClientState): void => {
  const transforms = new Map<string, string>();
  events.on('lookup', ({ method, key }) => {
    if (!method.isRead) return;
    const transform = transformOf(method);
    if ((transforms.get(key) ?? transform) !== transform) {
      advise(
        `${titleOf(method)}: two methods share this key but not a \`transform\`, so one is given the other's data. Use a hook's \`select\`, or give one a \`key\` of its own.`,
      );
    }
    if (transforms.size >= MOST_KEYS) transforms.clear();
    transforms.set(key, transform);
  });
};
