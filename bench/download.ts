import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { Rolldown } from 'tsdown';

/** Gzipped bytes of a minified bundle of all that the entry points export, without peers and lazily loaded chunks. */
export async function downloadBytes(...entryPoints: string[]): Promise<number> {
  const source = entryPoints.map(
    (name) => `export * from ${JSON.stringify(fileURLToPath(import.meta.resolve(name)))};`,
  );
  const bundle = await Rolldown.rolldown({
    input: 'app',
    external: ['cannon-es', /^@babylonjs\//],
    plugins: [
      {
        name: 'app',
        resolveId: (id) => (id === 'app' ? id : null),
        load: (id) => (id === 'app' ? source.join('') : null),
      },
    ],
  });
  const { output } = await bundle.generate({ minify: true });
  const chunks = output.filter((file) => file.type === 'chunk');
  const eager = new Set(chunks.filter(({ isEntry }) => isEntry));
  for (const { imports } of eager) for (const chunk of chunks) if (imports.includes(chunk.fileName)) eager.add(chunk);
  return [...eager].reduce((sum, { code }) => sum + gzipSync(code, { level: 9 }).length, 0);
}
