// The hook suite again, on the frameworks' other majors, on Preact and under React Compiler.
import babel from '@rolldown/plugin-babel';
import solid from '@solidjs/vite-plugin';
import reactCompiler from 'babel-plugin-react-compiler';
import { defineConfig } from 'vitest/config';
import { SOLID_FILES } from '../../vite.config.ts';
import { REACT, ROOT, RUN, SUSPENSE, variant } from './variant.ts';

const HERE = import.meta.dirname;

export default defineConfig({
  test: {
    ...RUN,
    projects: [
      variant('react-18', {
        ...REACT,
        root: HERE,
        ownTests: [
          SUSPENSE,
          'test/hooks/react.test.tsx',
          'test/hooks/states-hook.test.ts',
          'test/variants/react-18.test.ts',
        ],
      }),
      variant('react-compiler', {
        ...REACT,
        root: ROOT,
        ownTests: [SUSPENSE, 'test/variants/react-compiler.test.tsx'],
        plugins: [babel({ include: /\.tsx$/, plugins: [reactCompiler] })],
      }),
      variant('preact', {
        framework: 'React',
        packages: ['preact', '@testing-library/preact'],
        aliases: [
          { find: /^react(-dom)?$/, replacement: 'preact/compat' },
          { find: /^react\/jsx(-dev)?-runtime$/, replacement: 'preact/compat/jsx-runtime' },
          { find: '@testing-library/react', replacement: `${HERE}/preact-testing-library.ts` },
        ],
        root: HERE,
        ownTests: [SUSPENSE, 'test/variants/preact.test.tsx'],
        test: { provide: { framework: 'React', isPreact: true } },
      }),
      variant('solid-2', {
        framework: 'Solid',
        packages: ['solid-js', '@solidjs/web', '@solidjs/testing-library'],
        root: HERE,
        ownTests: [SUSPENSE, 'test/variants/solid-2.test.tsx'],
        plugins: [solid({ include: SOLID_FILES })],
      }),
    ],
  },
});
