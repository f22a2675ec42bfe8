// Installs the dependencies unless each is there already, in its pinned version.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const read = file => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {});

const isInstalled = ([name, version]) => read(`node_modules/${name}/package.json`).version === version;

if (!Object.entries(read('package.json').devDependencies).every(isInstalled)) {
  execSync('npm ci --include=dev --no-audit --no-fund', { stdio: 'inherit' });
}
