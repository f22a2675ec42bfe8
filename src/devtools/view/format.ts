import { isObject, isPlain, typeNameOf } from '../../core/values/kinds.ts';

export const count = (amount: number, one: string, many = `${one}s`): string =>
  `${amount.toLocaleString('en')} ${amount === 1 ? one : many}`;

export const formatDuration = (time: number): string => {
  if (time < 1) return '<1 ms';
  return time < 1000 ? `${Math.round(time)} ms` : `${(time / 1000).toFixed(time < 10_000 ? 2 : 1)} s`;
};

export const formatTimeLeft = (expiresAt = 0): string => {
  const seconds = Math.ceil((expiresAt - Date.now()) / 1000);
  const [minutes, hours, days] = [60, 3600, 86_400].map(unit => Math.floor(seconds / unit)) as [number, number, number];
  if (seconds <= 0) return '–';
  if (days > 3650) return 'for ever';
  if (days) return `${days}d ${hours % 24}h`;
  if (hours) return `${hours}h ${minutes % 60}m`;
  return minutes ? `${minutes}m ${seconds % 60}s` : `${seconds}s`;
};

export const formatSize = (bytes: number | undefined): string => {
  if (bytes === undefined) return '–';
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1000).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
};

export const formatClock = (date: Date): string => date.toTimeString().slice(0, 8);

/** A value in one line, without anything that is inside it. */
export const formatValue = (value: unknown): string => {
  if (typeof value === 'string') return `"${value}"`;
  if (typeof value === 'function') return 'Function';
  if (!isObject(value)) return String(value);
  if (Array.isArray(value)) return `[ ${count(value.length, 'item')} ]`;
  if (isPlain(value)) return `{ ${count(Object.keys(value).length, 'field')} }`;
  if (value instanceof Date) return value.toJSON() ?? 'Invalid Date';
  const { size, byteLength } = value as Partial<Blob & ArrayBuffer>;
  const bytes = value instanceof Blob ? size : byteLength;
  return bytes === undefined ? typeNameOf(value) : `${typeNameOf(value)} of ${formatSize(bytes)}`;
};
