import { createClient, hydrate, setCache } from 'reqwell';
import { loadFramework, propsFor } from './props.ts';

const plan = JSON.parse(new URLSearchParams(location.search).get('plan'));
const client = createClient({ baseURL: '/api' });
const props = propsFor(client, plan);
const { start } = await loadFramework(plan.framework);

window.serverList = document.querySelector('ul');
if (plan.newerInBrowser) await setCache(props.getNotes(), plan.newerInBrowser);
hydrate(client, document.querySelector('#data').textContent);
start(plan.page, props, document.querySelector('#app'));
