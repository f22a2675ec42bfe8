import { createContext } from 'react';
import type { Rendered } from '../../../hooks/controller/controller.ts';

/** What the server components above have loaded. Their request scope does not reach the render of client components. */
export const RenderedContext = /* @__PURE__ */ createContext<Rendered | undefined>(undefined);
