import type { Component as SvelteComponent } from 'svelte';

type Props = Record<string, unknown>;

interface Framework {
  label: string;
  /** Where this framework keeps the component of that name. */
  fileOf(name: string): string;
  mount(component: never, target: Element, props: Props): Promise<unknown>;
}

const kebab = (name: string) => name.replace(/\B[A-Z]/g, '-$&').toLowerCase();

export const FRAMEWORKS = {
  react: {
    label: 'React',
    fileOf: name => `react/${kebab(name)}.tsx`,
    async mount(component, target, props) {
      const [{ createElement, StrictMode }, { createRoot }] = await Promise.all([
        import('react'),
        import('react-dom/client'),
      ]);
      createRoot(target).render(createElement(StrictMode, null, createElement(component, props)));
    },
  },
  vue: {
    label: 'Vue',
    fileOf: name => `vue/${name}.vue`,
    mount: async (component, target, props) => void (await import('vue')).createApp(component, props).mount(target),
  },
  svelte: {
    label: 'Svelte',
    fileOf: name => `svelte/${name}.svelte`,
    mount: async (component: SvelteComponent<Props>, target, props) =>
      (await import('svelte')).mount(component, { target, props }),
  },
  solid: {
    label: 'Solid',
    fileOf: name => `solid/${kebab(name)}.solid.tsx`,
    async mount(component, target, props) {
      const { createComponent, render } = await import('solid-js/web');
      render(() => createComponent(component, props), target);
    },
  },
} satisfies Record<string, Framework>;

export type FrameworkName = keyof typeof FRAMEWORKS;

export const FRAMEWORK_NAMES = Object.keys(FRAMEWORKS) as FrameworkName[];
