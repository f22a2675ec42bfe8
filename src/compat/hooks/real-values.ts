import type { Host } from '../../hooks/controller/controller.ts';
import { onLearned } from '../../offline/placeholders.ts';
import { withRealValues } from '../queue/virtual-data.ts';
import type { AnyController } from './controller.ts';
import { whileMounted } from './host.ts';

/** Replaces the placeholders in a hook's states as their real values come, however the app has put them there. */
export const showRealValues = (controller: AnyController, host: Host): void => {
  const fillStates = (): void => {
    for (const [name, value] of Object.entries(controller.getSnapshot())) {
      const real = withRealValues(value);
      if (Object.is(real, value)) continue;
      // Unlike data that the app sets, it is still the answer for its key.
      if (name === 'data' && controller.request) controller.request.state.set({ data: real });
      else controller.actions.update({ [name]: real });
    }
  };
  whileMounted(controller, host, () => onLearned(fillStates));
};
