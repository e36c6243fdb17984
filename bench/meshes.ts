// How long a user's model takes from its arrays to its first ray and contact, at 50,000 triangles and at ten times that.
import { World } from 'cannon-es';
import { box, mesh, sheet, type Solid, type Triangles } from 'impinge';
import { attach, createBody } from 'impinge/cannon';
import type { Measure } from './measure.js';
import { cpuMsOf, memoryInUse } from './meters.js';
import type { Results, Target } from './targets.js';
import type { Work } from './works.js';

const TRIANGLES = 50_000;
const LATER_RUNS = 3;

type Model = { positions: Float32Array; indices: Uint32Array };

/** A square of quads. If it `wraps`, its last row and column are its first. */
function quads(triangles: number, wraps: boolean, pointAt: (u: number, v: number) => number[]): Model {
  const cells = Math.ceil(Math.sqrt(triangles / 2));
  const side = wraps ? cells : cells + 1;
  const vertex = (i: number, j: number): number => (j % side) * side + (i % side);
  const model = { positions: new Float32Array(3 * side * side), indices: new Uint32Array(6 * cells * cells) };
  for (let j = 0; j < side; j++) {
    for (let i = 0; i < side; i++) {
      const [a, b, c, d] = [vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1), vertex(i, j + 1)];
      model.positions.set(pointAt(i / cells, j / cells), 3 * a);
      if (i < cells && j < cells) model.indices.set([a, b, c, a, c, d], 6 * (j * cells + i));
    }
  }
  return model;
}

const knobblyRing = (triangles: number, shift = 0): Model =>
  quads(triangles, true, (u, v) => {
    const [along, round] = [2 * Math.PI * u, 2 * Math.PI * v];
    const tube = 0.4 + 0.08 * Math.sin(9 * along) * Math.cos(5 * round);
    const radius = 1 + tube * Math.cos(round);
    return [radius * Math.sin(along) + shift, tube * Math.sin(round), radius * Math.cos(along)];
  });

/** Without indices and inside out, with one face in 499 missing, one doubled and one flipped: a prime, so that none line up. */
function spoiledRing(triangles: number): Triangles {
  const { positions, indices } = knobblyRing(triangles);
  const soup = new Float32Array(3 * indices.length);
  for (let corner = 0; corner < indices.length; corner++) {
    const face = Math.floor(corner / 3);
    const source = face % 499 === 498 ? face - 1 : face;
    const vertex = indices[3 * source + (face % 499 === 250 ? corner % 3 : 2 - (corner % 3))];
    for (let axis = 0; axis < 3; axis++) soup[3 * corner + axis] = positions[3 * vertex + axis];
  }
  return { positions: soup };
}

/** With a fin on one face in 2,000. */
function finnedRing(triangles: number): Triangles {
  const { positions, indices } = knobblyRing(triangles);
  const soup = new Float32Array(3 * indices.length + 9 * Math.ceil(indices.length / 6000));
  const pointOf = (corner: number): Float32Array => positions.subarray(3 * indices[corner], 3 * indices[corner] + 3);
  for (let corner = 0; corner < indices.length; corner++) soup.set(pointOf(corner), 3 * corner);
  for (let corner = 0, at = 3 * indices.length; corner < indices.length; corner += 6000, at += 9) {
    soup.set([...pointOf(corner), ...pointOf(corner + 1), ...pointOf(corner).map((value) => 1.01 * value)], at);
  }
  return { positions: soup };
}

/** Both at once. Such faults mislead each other's repair, so the model is read in several ways. */
function tangledRing(triangles: number): Triangles {
  const soup = Float32Array.from(finnedRing(triangles).positions);
  soup.set(spoiledRing(triangles).positions);
  return { positions: soup };
}

function overlappingRings(triangles: number): Model {
  const [a, b] = [knobblyRing(triangles / 2), knobblyRing(triangles / 2, 0.9)];
  const positions = new Float32Array(2 * a.positions.length);
  const indices = new Uint32Array(2 * a.indices.length);
  positions.set(a.positions);
  positions.set(b.positions, a.positions.length);
  indices.set(a.indices);
  indices.set(
    b.indices.map((vertex) => vertex + a.positions.length / 3),
    a.indices.length,
  );
  return { positions, indices };
}

const hills = (triangles: number): Model =>
  quads(triangles, false, (u, v) => [40 * v - 20, Math.sin(31 * u) * Math.cos(23 * v), 40 * u - 20]);

const KINDS: Record<string, { title: string; model(triangles: number): Triangles; make: typeof mesh }> = {
  clean: { title: 'a closed model', model: knobblyRing, make: mesh },
  dirty: { title: 'an inside-out soup with holes and doubled faces', model: spoiledRing, make: mesh },
  fins: { title: 'a non-manifold soup', model: finnedRing, make: mesh },
  tangled: { title: 'a non-manifold soup with holes and flipped faces', model: tangledRing, make: mesh },
  parts: { title: 'two parts that overlap', model: overlappingRings, make: mesh },
  sheet: { title: 'a terrain', model: hills, make: sheet },
};

/** Builds all that is built on first use, by casting a ray and resting a cube where it hits. */
function firstContact(solid: Solid): World {
  const world = new World();
  const plugin = attach(world);
  const { point } = solid.raycast([0.03, 5, 1], [0, -1, 0])!;
  world.addBody(createBody(solid, { mass: solid.volume() }));
  world.addBody(createBody(box({ size: [0.05, 0.05, 0.05] }), { position: [point.x, point.y + 0.024, point.z] }));
  world.step(1 / 60);
  if (plugin.contacts.length === 0) throw new Error('The cube does not touch the model.');
  return world;
}

/** `cpuMs` is the best of the later runs, as the first time alone would flatter the scaling. */
function readying(model: Triangles, make: typeof mesh, firstTimeLimit?: number): Measure {
  return async () => {
    const kept: World[] = [];
    const timeOnce = (): number => cpuMsOf(() => (kept[0] = firstContact(make(model))));
    const start = await memoryInUse();
    const firstTime = timeOnce();
    const processBytes = 1024 * process.resourceUsage().maxRSS - start.resident;
    // No collection is forced between these, as it would throw compiled code away.
    const times = Array.from({ length: LATER_RUNS }, timeOnce);
    const full = await memoryInUse();
    kept.length = 0;
    return {
      cpuMs: Math.min(...times),
      processBytes,
      worldBytes: full.live - (await memoryInUse()).live,
      figures: { firstTime: { value: firstTime, unit: 'ms', below: firstTimeLimit } },
    };
  };
}

export const MESH_WORKS: Record<string, Work> = Object.fromEntries(
  Object.entries(KINDS).flatMap(([kind, { title, model, make }]) =>
    [1, 10].map((times): [string, Work] => [
      times === 1 ? `mesh-${kind}` : `mesh-${kind}-10x`,
      {
        title: `${title}, ${(times * TRIANGLES).toLocaleString('en')} triangles, from its arrays to its first contact`,
        per: 'mesh',
        engines: ['impinge'],
        prepare: () => readying(model(times * TRIANGLES), make, times === 1 ? 1000 : undefined),
      },
    ]),
  ),
);

export function meshTargets(results: Results): Target[] {
  return Object.keys(KINDS).flatMap((kind) => {
    const [small, large] = [`mesh-${kind}`, `mesh-${kind}-10x`].map((work) => {
      const cell = results[work]?.impinge;
      return cell && !('error' in cell) ? cell : undefined;
    });
    const scaling = (name: string, field: 'cpuMs' | 'processBytes' | 'worldBytes'): Target => ({
      name: `mesh-${kind}, ten times the triangles: ${name} × our own`,
      value: (large?.[field] ?? NaN) / (small?.[field] ?? NaN),
      must: 15,
    });
    return [
      { name: `mesh-${kind}: ms the first time`, value: small?.figures.firstTime.value ?? NaN, must: 1000 },
      scaling('time', 'cpuMs'),
      scaling('peak memory', 'processBytes'),
      scaling('kept memory', 'worldBytes'),
    ];
  });
}
