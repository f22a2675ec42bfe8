// Loaded ahead of a bundle, because libraries look for a window as they load.
import { parseHTML } from 'linkedom/worker';

const { window, document, Element, SVGElement } = parseHTML('<!doctype html><html><body></body></html>');

Object.assign(globalThis, { window, document, Element, SVGElement });
