import { BufferAttribute, BufferGeometry, Vector3 } from 'three';
import { MeshBVH, SAH } from 'three-mesh-bvh';
import type { Scene } from '../../scenes/scene.js';
import { trianglesOf } from '../../scenes/shapes.js';
import type { EngineWorld } from './engine.js';

/** No physics: the closest point on a scene's only body, which is at the origin, from the best tree it can build. */
export function simulate({ bodies: [{ shape }] }: Scene): EngineWorld {
  const { positions, indices } = trianglesOf(shape);
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(Float32Array.from(positions), 3))
    .setIndex(new BufferAttribute(Uint32Array.from(indices), 1));
  const tree = new MeshBVH(geometry, { strategy: SAH });
  const [from, closest] = [new Vector3(), { point: new Vector3(), distance: 0, faceIndex: 0 }];
  return {
    step() {},
    states: () => [],
    safety: (point) => tree.closestPointToPoint(from.set(...point), closest)!.distance,
  };
}
