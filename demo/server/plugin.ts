export const demoApi = () => ({ name: 'demo-api' });
