import type { Controller, Host } from '../../hooks/controller/controller.ts';
import { onLearned } from '../../offline/placeholders.ts';
import { withRealValues } from '../queue/virtual-data.ts';
import { whileMounted } from './host.ts';

/** Replaces the placeholders in a hook's states as their real values come, however the app has put them there. */
export const showRealValues = (controller: Controller, host: Host): void => {
  const fillStates = (): void => {
    for (const [name, value] of Object.entries(controller.getSnapshot())) {
      const real = withRealValues(value);
      if (!Object.is(real, value)) controller.actions.update({ [name]: real });
    }
  };
  whileMounted(controller, host, () => onLearned(fillStates));
};
