// Installs what a fresh clone lacks: the packages and, with --browser, a Chromium. It runs before any package is there.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { findBrowser } from './find-browser.js';

const repository = resolve(import.meta.dirname, '..');

function readJson(...path) {
  const file = resolve(repository, ...path);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

function run(command) {
  console.log(`> ${command}`);
  const { status } = spawnSync(command, { cwd: repository, shell: true, stdio: 'inherit' });
  if (status !== 0) throw new Error(`\`${command}\` failed.`);
}

function hasLockedPackages() {
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, { version, optional }]) => !path || optional || readJson(path, 'package.json')?.version === version,
  );
}

function installBrowser() {
  const isDebian = existsSync('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));
  // Root on Debian is usually a container, which also lacks the system libraries that Playwright's own build needs.
  if (isDebian && process.getuid() === 0) {
    run('apt-get update -qq');
    run('DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends chromium');
  } else {
    run('npx playwright-core install --no-shell chromium');
  }
}

try {
  if (!hasLockedPackages()) run('npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund');
  if (process.argv.includes('--browser') && !(await findBrowser())) {
    console.log('The tests need Chromium. To use one you have, put it on PATH or its path in IMPINGE_BROWSER.');
    installBrowser();
  }
} catch (error) {
  console.error(`Set-up stopped: ${error.message}`);
  process.exitCode = 1;
}
