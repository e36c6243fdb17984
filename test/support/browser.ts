import { resolve } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { createServer, type InlineConfig } from 'vite';
import { findBrowser } from '../../scripts/find-browser.js';

export const repository = resolve(import.meta.dirname, '../..');

const QUIET_FLAGS = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

// Chromium's software adapter. With any of these missing, the device is lost soon after it is made.
const WEBGPU_FLAGS = [
  '--enable-unsafe-webgpu',
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-angle=swiftshader',
];

export interface VisitOptions {
  /** False leaves the page with WebGL only. */
  webgpu?: boolean;
  viewport?: { width: number; height: number };
  /** Under 1, fewer pixels are drawn. */
  deviceScaleFactor?: number;
  hasTouch?: boolean;
}

export interface Visit {
  page: Page;
  /** Console errors, uncaught exceptions, and requests to any other server (which are blocked). */
  problems: string[];
  /** Console warnings. Babylon.js reports WebGPU validation errors only here. */
  warnings: string[];
  close(): Promise<void>;
}

/** Opens an address on this machine in headless Chromium. */
export async function visit(url: string, { webgpu = true, ...screen }: VisitOptions = {}): Promise<Visit> {
  const executablePath = await findBrowser();
  if (!executablePath) throw new Error('No Chromium found. `npm test` installs one, or set IMPINGE_BROWSER.');
  const browser = await chromium.launch({ executablePath, args: [...QUIET_FLAGS, ...(webgpu ? WEBGPU_FLAGS : [])] });
  try {
    const page = await browser.newPage(screen);
    page.setDefaultTimeout(120_000);
    const problems: string[] = [];
    const warnings: string[] = [];
    page.on('console', (message) => {
      if (message.type() === 'error') problems.push(`console error: ${message.text()}`);
      if (message.type() === 'warning') warnings.push(message.text());
    });
    page.on('pageerror', (error) => problems.push(`uncaught: ${error.stack ?? error.message}`));
    const { origin } = new URL(url);
    await page.context().route(
      (target) => target.origin !== origin,
      (route) => {
        problems.push(`outside request: ${route.request().url()}`);
        return route.abort();
      },
    );
    // A machine with a graphics card offers WebGPU without being asked.
    if (!webgpu) await page.addInitScript('delete Navigator.prototype.gpu');
    await page.goto(url);
    return { page, problems, warnings, close: () => browser.close() };
  } catch (error) {
    await browser.close();
    throw error;
  }
}

/** Serves a Vite project and opens its front page. `name` keeps its dependency cache apart from other tests'. */
export async function openSite(name: string, config: InlineConfig, options?: VisitOptions): Promise<Visit> {
  const server = await createServer({
    ...config,
    cacheDir: resolve(repository, 'node_modules/.vite', name.replace(/\W+/g, '-')),
    logLevel: 'warn',
    // A warm cache is not scanned again, and would lack a module that the sources have begun to import.
    optimizeDeps: { ...config.optimizeDeps, force: true },
    server: { host: '127.0.0.1', port: 0, hmr: false, watch: null, forwardConsole: false },
  });
  try {
    await server.listen();
    const opened = await visit(server.resolvedUrls!.local[0], options);
    return { ...opened, close: () => opened.close().finally(() => server.close()) };
  } catch (error) {
    await server.close();
    throw error;
  }
}

/**
 * Loads a module, given by its path in the repository, into an empty page. `call(name, ...args)` runs one of its
 * exports there; arguments and results are copied, and may hold typed arrays.
 */
export async function openModule(path: string, options?: VisitOptions) {
  const opened = await openSite(
    path,
    {
      root: repository,
      configFile: false,
      appType: 'custom',
      resolve: { tsconfigPaths: true },
      // Found before the page opens, so that Vite never has to reload it for a late dependency.
      optimizeDeps: { entries: [path] },
      plugins: [{ name: 'empty-page', configureServer: (server) => () => void server.middlewares.use(emptyPage) }],
    },
    options,
  );
  const call = async (name: string, ...args: unknown[]) => {
    // As text, because Vitest rewrites import() in the functions of this file.
    const module = await opened.page.evaluateHandle(`import(${JSON.stringify(`/${path}`)})`);
    return module.evaluate((exports, [name, args]) => Reflect.get(Object(exports), name)(...args), [
      name,
      args,
    ] as const);
  };
  return { ...opened, call };
}

function emptyPage(request, response, next) {
  if (request.url !== '/') return next();
  response.setHeader('Content-Type', 'text/html');
  response.end('<!doctype html><link rel="icon" href="data:,">');
}
