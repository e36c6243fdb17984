// Installs the working tree as users would, outside the checkout, and runs the README's examples there.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { createLogger, createServer, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { examplesOf, promisedOutput } from '../docs/pages.js';
import { repository, visit } from '../support/browser.js';

const SLOW = 300_000;

const folder = mkdtempSync(join(tmpdir(), 'impinge-'));
const source = join(folder, 'source');
const tarball = join(folder, 'impinge.tgz');

// Without what npm and Vitest tell their own children, which would point a nested npm back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local)|VITEST|NODE_ENV|GIT_)/.test(name),
  ),
);

async function run(cwd, command, ...args) {
  try {
    return await promisify(execFile)(command, args, { cwd, env, timeout: SLOW });
  } catch (error) {
    throw new Error(`${(error as Error).message}\n${Reflect.get(error as Error, 'stdout')}`, { cause: error });
  }
}

const tool = (name) => join(repository, 'node_modules/.bin', name);

const [cannonExample, babylonExample] = examplesOf('README.md').map(({ code }) => ({
  code,
  output: promisedOutput(code)[0],
}));

/** An empty project with the package installed from `from`, and the first example as its page. */
async function newApp(name, from) {
  const app = join(folder, name);
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), JSON.stringify({ name, private: true, type: 'module' }));
  writeFileSync(join(app, 'main.js'), cannonExample.code);
  writePage(app, '<script type="module" src="/main.js"></script>');
  await run(app, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', from, 'cannon-es');
  return app;
}

function writePage(root, body) {
  writeFileSync(join(root, 'index.html'), `<!doctype html><link rel="icon" href="data:,">${body}`);
}

async function expectPageToPrint(server, output) {
  onTestFinished(() => server.close());
  const { page, problems, close } = await visit(server.resolvedUrls.local[0], { webgpu: false });
  onTestFinished(close);
  const printed = async () => [...(await page.consoleMessages()).map((message) => message.text()), ...problems];
  await expect.poll(printed, { timeout: 60_000 }).toContain(output);
  expect(problems).toEqual([]);
}

const local = { host: '127.0.0.1', port: 0 };

beforeAll(async () => {
  const { stdout } = await run(repository, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  const files = stdout.split('\0').filter((file) => file && existsSync(join(repository, file)));
  for (const file of files) cpSync(join(repository, file), join(source, file));
  await run(source, 'git', 'init');
  await run(source, 'git', 'add', '.');
  await run(source, 'git', '-c', 'user.name=test', '-c', 'user.email=test', 'commit', '--no-gpg-sign', '-qm', 'Copy');
  symlinkSync(join(repository, 'node_modules'), join(source, 'node_modules'), 'junction');
  const packed = await run(source, 'npm', 'pack', '--silent');
  cpSync(join(source, packed.stdout.trim().split('\n').at(-1)!), tarball);
}, SLOW);

afterAll(() => rmSync(folder, { recursive: true, force: true }), SLOW);

describe.each([
  ['tarball', tarball],
  ['git', `git+${pathToFileURL(source)}`],
])('installed from %s', (name, from) => {
  let app;
  beforeAll(async () => void (app = await newApp(name, from)), SLOW);

  test("the README's example runs in Node, with neither Babylon.js nor manifold-3d installed", async () => {
    expect(['@babylonjs', 'manifold-3d'].filter((name) => existsSync(join(app, 'node_modules', name)))).toEqual([]);
    expect(await run(app, process.execPath, 'main.js')).toEqual({ stdout: `${cannonExample.output}\n`, stderr: '' });
  });

  test("it runs in Vite's development server", async () => {
    const warnings: string[] = [];
    const customLogger = { ...createLogger('silent'), warn: (text) => void warnings.push(text) };
    const server = await createServer({ root: app, configFile: false, customLogger, server: local });
    await expectPageToPrint(await server.listen(), cannonExample.output);
    expect(warnings).toEqual([]);
  });

  test("it runs in Vite's build, which warns of nothing", async () => {
    expect((await run(app, tool('vite'), 'build')).stderr).toBe('');
    await expectPageToPrint(await preview({ root: app, configFile: false, preview: local }), cannonExample.output);
  });
});

describe('the packed package', () => {
  let app;
  const installed = (file) => join(app, 'node_modules/impinge', file);
  beforeAll(async () => {
    app = await newApp('with-babylon', tarball);
    symlinkSync(join(repository, 'node_modules/@babylonjs'), join(app, 'node_modules/@babylonjs'), 'junction');
  }, SLOW);

  test('passes publint', async () => {
    expect((await run(app, tool('publint'), tarball, '--strict')).stdout).toContain('All good');
  });

  test('carries the licences of what it includes', () => {
    expect(readFileSync(installed('dist/licenses/manifold-3d.txt'), 'utf8')).toContain('Apache License');
    expect(readFileSync(installed('dist/impinge.global.js'), 'utf8').slice(0, 1000)).toMatch(/manifold-3d.*cannon-es/s);
  });

  test("runs the README's Babylon.js example", async () => {
    writeFileSync(join(app, 'babylon.js'), babylonExample.code);
    expect((await run(app, process.execPath, 'babylon.js')).stdout).toContain(babylonExample.output);
  });

  test('has types that stand alone and fit both examples', async () => {
    const check = (file, code, ...flags) => {
      writeFileSync(join(app, file), code);
      return run(
        app,
        tool('tsc'),
        file,
        '--noEmit',
        '--strict',
        '--module',
        'nodenext',
        '--target',
        'es2022',
        ...flags,
      );
    };
    await check('cannon.ts', `${cannonExample.code}\n// @ts-expect-error\nbox({ size: 'large' });`);
    await check('babylon.ts', babylonExample.code, '--skipLibCheck');
  });

  test('takes its WASM from a URL instead, if told to', async () => {
    const code = `import { box, init } from 'impinge';
      await init({ wasmUrl: 'absent.wasm' }).catch(({ name }) => console.log(name));
      await init({ wasmUrl: import.meta.resolve('impinge/manifold.wasm') });
      console.log(box({ size: [2, 2, 2] }).subtract(box({ size: [1, 4, 1] })).toMesh().indices.length / 3);`;
    writeFileSync(join(app, 'url.js'), code);
    expect((await run(app, process.execPath, 'url.js')).stdout).toBe('ImpingeError\n32\n');
  });

  test.each([
    ['beside babylonjs', babylonExample, ['babylon.js', 'impinge.global.js']],
    ['alone', cannonExample, ['impinge.global.js']],
  ])('works from a script tag, %s', async (name, { code, output }, scripts) => {
    const root = join(folder, name, 'dist');
    cpSync(installed('dist/impinge.global.js'), join(root, 'impinge.global.js'));
    cpSync(join(repository, 'node_modules/babylonjs/babylon.js'), join(root, 'babylon.js'));
    const globalOf = (module) => ({ '@babylonjs/core': 'BABYLON', 'cannon-es': 'IMPINGE.CANNON' })[module] ?? 'IMPINGE';
    const onGlobals = code.replace(
      /import (.*) from '(.*)'/g,
      (_, names, module) => `const ${names} = ${globalOf(module)}`,
    );
    const tags = scripts.map((script) => `<script src="${script}"></script>`).join('');
    writePage(root, `${tags}<script type="module">${onGlobals}\n</script>`);
    await expectPageToPrint(await preview({ root: join(root, '..'), configFile: false, preview: local }), output);
  });
});
