import type { Solid } from 'impinge';
import loadManifold, { type Manifold } from 'manifold-3d';
import { fixed, type Triangles, type Triple } from '../scenes/scene.js';
import type { Figures } from '../scenes/trial.js';
import { type Wall, wall, wallScene } from '../scenes/wall.js';
import type { Engine, EngineWorld } from './engines/engine.js';
import type { Measure } from './measure.js';
import { cpuMsOf, memoryInUse } from './meters.js';

/** The last cuts of a wall, whose mean is the time of a late one. */
const LATE_CUTS = 20;
/** Metres. A peer's chunked wall is tried with each, and the best counts. */
const CHUNK_SIDES = [1, 0.5, 0.25];

/** For a chunk that has been cut away, since a peer may refuse an empty mesh. */
const OUT_OF_THE_WAY: Triangles = { positions: [0, -99, 0, 1, -99, 0, 0, -99, 1], indices: [0, 1, 2] };

/** Takes a wall to just before its late cuts, and gives what makes one of those. */
type Cutting = (engine: Engine, target: Wall) => { world: EngineWorld; cut(index: number): void };

/** The time of a late cut in the wall and the step after it. A peer's wall is one mesh, or a grid of them. */
export function carving(isChunked: boolean): Measure {
  return async (engine) => {
    const start = await memoryInUse();
    const isOurs = engine.simulate(wallScene(wall({ cuts: 0 }))).carve !== undefined;
    const ways = isOurs
      ? [carveInPlace]
      : await Promise.all((isChunked ? CHUNK_SIDES : [Infinity]).map(rebuildInChunks));
    const timeOf = (cutting: Cutting, seed: number): number => {
      const target = wall({ seed });
      const { world, cut } = cutting(engine, target);
      const cpuMs = cpuMsOf(() => {
        for (let index = target.tools.length - LATE_CUTS; index < target.tools.length; index++) {
          cut(index);
          world.step();
        }
      });
      world.dispose?.();
      return cpuMs / LATE_CUTS;
    };
    // The first two walls warm up. The middle of the next three times counts.
    const times = ways.map(
      (way) =>
        [1, 2, 0, 0, 0]
          .map((seed) => timeOf(way, seed))
          .slice(2)
          .sort((a, b) => a - b)[1],
    );
    const cpuMs = Math.min(...times);
    const chunk = { value: CHUNK_SIDES[times.indexOf(cpuMs)], unit: 'm' };
    const processBytes = (await memoryInUse()).resident - start.resident;
    const figures: Figures = isChunked && !isOurs ? { chunk } : {};
    return { cpuMs, processBytes, figures };
  };
}

/** Whether a cut stays as cheap, and a triangle as small, while 5,000 balls are dug from the top of a block. */
export function digging(): Measure {
  return async (engine) => {
    const terrain = wall({ size: [40, 0.5, 40], cuts: 5000, radius: 0.4 });
    const block = terrain.solid.scale([1, 16, 1]).translate([0, -4, 0]);
    carveInPlace(engine, wall());
    const start = await memoryInUse();
    const world = engine.simulate({ ...wallScene(terrain, 0), bodies: [fixed({ kind: 'solid', solid: block })] });
    let done = 0;
    const digTo = (end: number): number => {
      const count = end - done;
      const dig = (): void => {
        for (; done < end; done++) {
          world.carve!(terrain.tools[done]);
          world.step();
        }
      };
      return cpuMsOf(dig) / count;
    };
    const triangleCount = (): number => world.carved!().toMesh().indices.length / 3;
    const bytesPerTriangle = async (): Promise<number> => ((await memoryInUse()).live - start.live) / triangleCount();
    digTo(100);
    const early = digTo(200);
    digTo(1000);
    const earlyBytes = await bytesPerTriangle();
    digTo(4900);
    const late = digTo(5000);
    const lateBytes = await bytesPerTriangle();
    const end = await memoryInUse();
    const figures = {
      earlyCut: { value: early, unit: 'ms' },
      lateOverEarly: { value: late / early, unit: '×', below: 2 },
      triangles: { value: triangleCount() },
      earlyTriangle: { value: earlyBytes, unit: 'bytes' },
      // Arrays grow by 40% at a time.
      lateTriangle: { value: lateBytes, unit: 'bytes', below: 1.5 * earlyBytes },
    };
    return { cpuMs: late, processBytes: end.resident - start.resident, worldBytes: end.live - start.live, figures };
  };
}

const carveInPlace: Cutting = (engine, target) => {
  const world = engine.simulate(wallScene(target, 0));
  const cut = (index: number): void => world.carve!(target.tools[index]);
  for (let index = 0; index < target.tools.length - LATE_CUTS; index++) {
    cut(index);
    world.step();
  }
  return { world, cut };
};

/** What a careful user of a peer does: chunks and the tool stay in manifold-3d, and a chunk that changes gets a new collider. */
async function rebuildInChunks(side: number): Promise<Cutting> {
  const module = await loadManifold();
  module.setup();
  const toWasm = (solid: Solid): Manifold => {
    const { positions, indices } = solid.toMesh();
    const [vertProperties, triVerts] = [Float32Array.from(positions), Uint32Array.from(indices)];
    return new module.Manifold(new module.Mesh({ numProp: 3, vertProperties, triVerts }));
  };
  const trianglesOf = (manifold: Manifold): Triangles => {
    if (manifold.isEmpty()) return OUT_OF_THE_WAY;
    const { vertProperties, triVerts } = manifold.getMesh();
    return { positions: vertProperties, indices: triVerts };
  };

  return (engine, { size, radius, centres, tools }) => {
    const ball = toWasm(tools[0].translate(centres[0].map((value) => -value)));
    const sides = size.map((length) => Math.min(side, length)) as Triple;
    const chunks = cornersOfGrid(size, sides).map((corner) => ({
      corner,
      solid: module.Manifold.cube(sides).translate(corner),
    }));
    const subtract = (centre: Triple, changed: (chunk: number) => void): void => {
      const tool = ball.translate(centre);
      chunks.forEach((chunk, index) => {
        const { corner, solid } = chunk;
        const gaps = centre.map((value, axis) => Math.max(corner[axis] - value, value - corner[axis] - sides[axis], 0));
        if (Math.hypot(...gaps) >= radius) return;
        chunk.solid = solid.subtract(tool);
        solid.delete();
        changed(index);
      });
      tool.delete();
    };
    for (const centre of centres.slice(0, -LATE_CUTS)) subtract(centre, () => {});
    const bodies = chunks.map(({ solid }) => fixed({ kind: 'sheet', ...trianglesOf(solid) }));
    const world = engine.simulate({ bodies, friction: 0.5, steps: 0 });
    world.step();
    const dispose = (): void => {
      for (const manifold of [ball, ...chunks.map(({ solid }) => solid)]) manifold.delete();
      world.dispose?.();
    };
    const cut = (index: number): void =>
      subtract(centres[index], (chunk) => world.setMesh!(chunk, trianglesOf(chunks[chunk].solid)));
    return { world: { ...world, dispose }, cut };
  };
}

function cornersOfGrid(size: Triple, sides: Triple): Triple[] {
  const [xs, ys, zs] = size.map((length, axis) =>
    Array.from({ length: Math.round(length / sides[axis]) }, (_, cell) => cell * sides[axis] - length / 2),
  );
  return xs.flatMap((x) => ys.flatMap((y) => zs.map((z): Triple => [x, y, z])));
}
