import * as scenes from '../scenes/index.js';
import type { Trial } from '../scenes/trial.js';
import type { Wall } from '../scenes/wall.js';
import { hasModels, readModel } from '../test/support/models.js';
import { carving, digging } from './carving.js';
import type { EngineName } from './engines/engine.js';
import { type Measure, querying, stepping } from './measure.js';
import { MESH_WORKS } from './meshes.js';

/** A row of the benchmark. */
export interface Work {
  title: string;
  /** What one measured time is for. */
  per: 'cut' | 'step' | 'query' | 'mesh';
  engines: EngineName[];
  /** Why it cannot run here. */
  skipped?: string;
  /** Builds the scene, so it is called only in the cell's own process. */
  prepare(): Measure;
}

const SIMULATORS: EngineName[] = ['impinge', 'cannon-es', 'havok', 'rapier', 'jolt'];

const allBut = (...left: EngineName[]): EngineName[] => SIMULATORS.filter((name) => !left.includes(name));

const simulated = (title: string, trial: () => Trial, engines = SIMULATORS): Work => ({
  title,
  per: 'step',
  engines,
  prepare: () => stepping(trial()),
});

const wallScenes = (wall: Wall, isCarved: boolean) => ({
  scene: scenes.wallScene(wall),
  uncut: isCarved ? { scene: scenes.wallScene(wall, 0), tools: wall.tools } : undefined,
});

const wallRays = (title: string, isCarved: boolean): Work => ({
  title,
  per: 'query',
  engines: SIMULATORS,
  prepare() {
    const wall = scenes.wall();
    return querying({
      ...wallScenes(wall, isCarved),
      queries: scenes.wallRays(wall),
      ask: (world, ray) => world.raycast!(ray),
      judge: (rays, distances) => scenes.judgeHits(wall, rays, distances),
    });
  },
});

const wallSafety = (title: string, isCarved: boolean): Work => ({
  title,
  per: 'query',
  engines: ['impinge', 'three-mesh-bvh'],
  prepare() {
    const wall = scenes.wall();
    return querying({
      ...wallScenes(wall, isCarved),
      queries: scenes.wallPoints(wall),
      ask: (world, point) => world.safety!(point),
      judge: (points, radii) => scenes.judgeSafeties(wall, points, radii),
    });
  },
});

const MODELS = ['spot', 'torus', 'idler_riser', 'keyring', 'scorpion'];

/** The pile is small, so that a millisecond more stands out. The first step enters the bodies, and is not timed. */
const withIdle = (title: string, count: number, kind: 'static' | 'asleep'): Work => ({
  title,
  per: 'step',
  engines: ['impinge'],
  prepare: () => stepping(scenes.withIdleCubes(scenes.pile({ count: 64, steps: 600 }), count, kind), 1),
});

// Stock cannon-es sits out where it cannot hold the scene: its mesh indices have 16 bits, and it clears a table of all
// pairs of bodies in every step.
export const WORKS: Record<string, Work> = {
  pile: simulated('1,000 cubes and balls dropped in a bin', scenes.pile),
  pyramid: simulated('20 rows of cubes', scenes.pyramid),
  tower: simulated('10 stacked cubes', scenes.tower),
  heavy: simulated('a cube on one 100 times lighter', scenes.heavy),
  rings: simulated('100 torus meshes of 576 triangles dropped in a bin', scenes.rings),
  chain: simulated('10 such rings hanging from a fixed one', scenes.chain),
  peg: simulated('cylinders of radius 0.49 and 0.51 dropped on CSG holes of 0.5', scenes.peg),
  cup: simulated('a small cube dropped into a free CSG cup', scenes.cup),
  seams: simulated('8 frictionless cubes sliding over 20 flush boxes', scenes.seams),
  slope: simulated('a cube on 20° and on 35°', scenes.slope),
  bullet: simulated('20 balls of 5 cm at 200 m/s against a wall of 2 cm', scenes.bullet),
  models: {
    ...simulated('60 real meshes of 700 to 12,600 triangles dropped in a bin', () =>
      scenes.modelPile(MODELS.map(readModel)),
    ),
    skipped: hasModels ? undefined : 'the public test data is absent (set IMPINGE_DATA to its folder)',
  },
  level: simulated('500 bodies on a terrain of 100,352 triangles', scenes.level, allBut('cannon-es')),
  sleepers: simulated('10,000 bodies, of which 9,500 sleep', scenes.sleepers, allBut('cannon-es')),
  'pile-10x': simulated('10,000 cubes and balls, as deep as the pile', () => scenes.pile({ count: 10_000, side: 32 }), [
    'impinge',
  ]),
  'idle-none': withIdle('a pile of 64', 0, 'static'),
  'idle-static': withIdle('the same and 10,000 static cubes', 10_000, 'static'),
  'idle-asleep': withIdle('the same and 10,000 sleeping cubes', 10_000, 'asleep'),
  ...MESH_WORKS,
  carve: {
    title: 'a late one of 200 balls cut from a wall; the peers cut with manifold-3d and rebuild their collider',
    per: 'cut',
    engines: allBut('cannon-es'),
    prepare: () => carving(false),
  },
  'carve-chunked': {
    title: "the same, with the peers' wall in chunks of the size that suits each",
    per: 'cut',
    engines: allBut('cannon-es'),
    prepare: () => carving(true),
  },
  dig: { title: 'the last 100 of 5,000 balls dug from a block', per: 'cut', engines: ['impinge'], prepare: digging },
  rays: wallRays('closest hits on a wall with 200 balls subtracted from it', false),
  'rays-carved': {
    ...wallRays('the same, where we have carved the wall cut by cut', true),
    engines: ['impinge', 'jolt'],
  },
  safety: wallSafety('a free radius about points before that wall and in its holes', false),
  'safety-carved': wallSafety('the same, where we have carved the wall cut by cut', true),
};
