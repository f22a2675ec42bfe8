<script lang="ts">
  import { FRAMEWORKS, type FrameworkName } from './frameworks.ts';

  interface Props {
    framework: FrameworkName;
    component: string;
    props?: Record<string, unknown>;
  }

  const { framework, component, props = {} }: Props = $props();
  const { label, fileOf, mount } = $derived(FRAMEWORKS[framework]);

  const components = import.meta.glob<never>('../{react,vue,svelte,solid}/*.{tsx,vue,svelte}', { import: 'default' });

  const show = async (target: Element) => mount(await components[`../${fileOf(component)}`]!(), target, props);
</script>

<section class="card" aria-label="{component} in {label}">
  <h2 class="framework {framework}">{label}</h2>
  <div class="example" {@attach target => void show(target)}></div>
</section>
