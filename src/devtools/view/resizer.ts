import { h, type Markup } from './dom.ts';

/** In percent of the window's height. */
const [LOWEST, HIGHEST, STEP] = [20, 95, 5];

/** The panel's top edge, which is dragged or moved with the arrow keys. */
export const resizer = (height: number, resize: (height: number) => void): Markup => {
  const set = (wanted: number): void => resize(Math.max(LOWEST, Math.min(HIGHEST, wanted)));
  return h('.resizer', {
    role: 'separator',
    tabindex: 0,
    'aria-label': 'Height of the inspector',
    'aria-valuemin': LOWEST,
    'aria-valuemax': HIGHEST,
    'aria-valuenow': Math.round(height),
    onpointerdown(event: PointerEvent) {
      event.preventDefault();
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
    },
    onpointermove({ currentTarget, pointerId, clientY }: PointerEvent) {
      if ((currentTarget as Element).hasPointerCapture(pointerId)) set(100 - (100 * clientY) / innerHeight);
    },
    onkeydown(event: KeyboardEvent) {
      const step = { ArrowUp: STEP, ArrowDown: -STEP }[event.key];
      if (!step) return;
      event.preventDefault();
      set(height + step);
    },
  });
};
