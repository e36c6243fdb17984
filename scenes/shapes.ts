import { box, cylinder, halfSpace, mesh, sheet, type Solid, sphere } from 'impinge';
import type { Scene, SceneShape, Triangles } from './scene.js';

/** One result for each body, made once for each distinct shape. */
export function perShape<Result>({ bodies }: Scene, make: (shape: SceneShape) => Result): Result[] {
  const made = new Map([...new Set(bodies.map(({ shape }) => shape))].map((shape) => [shape, make(shape)]));
  return bodies.map(({ shape }) => made.get(shape)!);
}

export function solidOf(shape: SceneShape): Solid {
  switch (shape.kind) {
    case 'box':
      return box({ size: shape.size });
    case 'ball':
      return sphere({ radius: shape.radius });
    case 'cylinder':
      return cylinder({ radius: shape.radius, height: shape.height });
    case 'plane':
      return halfSpace({ normal: [0, 1, 0], offset: 0 });
    case 'mesh':
      return mesh({ positions: shape.positions, indices: shape.indices });
    case 'sheet':
      return sheet({ positions: shape.positions, indices: shape.indices });
    case 'solid':
      return shape.solid;
  }
}

/** What an engine without solids is given for one. */
export function trianglesOf(shape: SceneShape): Triangles {
  return 'positions' in shape ? shape : solidOf(shape).toMesh();
}

/** With its centre of mass at the origin, and scaled to just fit in a ball of that diameter however it is turned. */
export function fitInBall(solid: Solid, diameter: number): Solid {
  const { x, y, z } = solid.massProperties(1).centerOfMass;
  const { positions } = solid.toMesh();
  let reach = 0;
  for (let at = 0; at < positions.length; at += 3) {
    reach = Math.max(reach, Math.hypot(positions[at] - x, positions[at + 1] - y, positions[at + 2] - z));
  }
  return solid.translate([-x, -y, -z]).scale(diameter / 2 / reach);
}
