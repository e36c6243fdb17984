import loadManifold from 'manifold-3d';
import { placed } from './frames.js';
import type { BodyState, SceneBody } from './scene.js';
import { trianglesOf } from './shapes.js';

/** The largest volume that two bodies share, over the smaller's. Measured by manifold-3d, which is no contestant. */
export async function worstOverlap(bodies: SceneBody[], states: BodyState[]): Promise<number> {
  if (!states.every(({ position, quaternion }) => [...position, ...quaternion].every(Number.isFinite))) return NaN;
  const wasm = await loadManifold();
  wasm.setup();
  const solids = bodies.map(({ shape }, index) => {
    const { positions, indices } = trianglesOf(shape);
    const vertProperties = new Float32Array(positions.length);
    for (let at = 0; at < positions.length; at += 3) {
      vertProperties.set(placed(states[index], [positions[at], positions[at + 1], positions[at + 2]]), at);
    }
    return new wasm.Manifold(new wasm.Mesh({ numProp: 3, vertProperties, triVerts: Uint32Array.from(indices) }));
  });
  const volumes = solids.map((solid) => solid.volume());
  let worst = 0;
  for (let a = 0; a < solids.length; a++) {
    for (let b = 0; b < a; b++) {
      const shared = solids[a].intersect(solids[b]);
      worst = Math.max(worst, shared.volume() / Math.min(volumes[a], volumes[b]));
      shared.delete();
    }
  }
  return worst;
}
