import { NearestTriangle } from '../../../csg/mesh/nearest-triangle.js';
import { TriangleMesh } from '../../../csg/mesh/triangle-mesh.js';
import { sheet } from '../../../csg/primitives.js';
import type { Solid } from '../../../csg/solid.js';
import type { Vec3 } from '../../../math/vec3.js';
import { fillTriangles } from '../../cannon/stock-solids.js';
import type { Triangles } from '../mesh-triangles.js';

/** What a shape other than a container is made of, in its own frame. */
export interface Geometry {
  solidFor(isDynamic: boolean): Solid;
}

export function geometryOfSolid(solid: Solid): Geometry {
  return { solidFor: () => solid };
}

/** A two-sided shell until a dynamic body needs what it encloses. Each form is built when first asked for. */
export class MeshGeometry implements Geometry {
  private shell: Solid | undefined;
  private filled: Solid | undefined;
  /** The triangles as they were numbered before welding and repair. */
  private readonly drawn: TriangleMesh;
  private readonly nearest = new NearestTriangle();

  constructor({ positions, indices }: Triangles) {
    this.drawn = new TriangleMesh(Float64Array.from(positions), Uint32Array.from(indices));
  }

  solidFor(isDynamic: boolean): Solid {
    const { positions, indices } = this.drawn;
    if (isDynamic) return (this.filled ??= fillTriangles({ positions, indices }));
    return (this.shell ??= sheet({ positions, indices }));
  }

  /** The number of the mesh's triangle that is nearest a point. */
  triangleAt(point: Vec3): number {
    return this.nearest.find(this.drawn, point).index;
  }
}
