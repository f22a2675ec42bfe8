import { createClient } from 'reqwell';
import { sync } from 'reqwell/plugins';
import { useRequest } from 'reqwell/vue';
import { createApp } from 'vue';

const settings = new URLSearchParams(location.search);
const client = createClient({ id: settings.get('id'), baseURL: '/api', plugins: [sync()] });
const read = url => client.Get(url, { hitSource: 'add', cacheFor: { mode: settings.get('mode') } });

createApp({
  setup() {
    const { data } = useRequest(read('/shown'));
    return () => data.value ?? 'nothing';
  },
}).mount('main');

// Hears what every tab posts, this one included.
const channel = new BroadcastChannel(`reqwell:${settings.get('id')}`);
const messages = [];
channel.onmessage = ({ data }) => messages.push(data);

Object.assign(window, { client, read, channel, messages });
