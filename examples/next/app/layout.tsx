import type { ReactNode } from 'react';
import { Prefetch } from 'reqwell/next';

export const metadata = { title: 'Todos', icons: 'data:,' };

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <Prefetch>{children}</Prefetch>
      </body>
    </html>
  );
}
