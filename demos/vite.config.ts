import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'vite';

const root = import.meta.dirname;

/** The front page, and a page for each folder that has an index.html. What pages share is in common/. */
const pages = ['.', ...readdirSync(root).filter((name) => name !== 'dist')]
  .map((folder) => join(root, folder, 'index.html'))
  .filter((page) => existsSync(page));

export default defineConfig({
  root,
  base: './',
  cacheDir: '../node_modules/.vite/demos',
  resolve: { tsconfigPaths: true },
  build: {
    // Babylon.js is this large, whatever we do.
    chunkSizeWarningLimit: 2500,
    license: { fileName: 'licenses.md' },
    // manifold-3d imports it in Node only.
    rolldownOptions: { input: pages, external: ['node:module'] },
  },
});
