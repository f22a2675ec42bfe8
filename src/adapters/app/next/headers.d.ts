/* The little that is used of Next, which is too heavy to install for its types. `test:apps` runs the real one. */

declare module 'next/headers.js' {
  export const headers: () => Promise<Headers>;
  export const cookies: () => Promise<{
    getAll(): { name: string; value: string }[];
    set(name: string, value: string, attributes: object): unknown;
  }>;
}
