import { manifoldModule } from '../boolean/load-manifold.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { Resident } from './tagged-boolean.js';

/** How many tools are remembered, and the most triangles of one. */
const PLACES = 4;
const MOST_TRIANGLES = 20_000;

/** Frees the WASM memory of a rack that has been collected with its world. It holds no state of any other. */
const collected = new FinalizationRegistry<Map<TriangleMesh, Resident | null>>((tools) => {
  for (const resident of tools.values()) resident?.free();
});

/** Keeps the last few tools in manifold-3d, from their second use on: a game cuts with the same ones again and again. */
export class ToolRack {
  /** Least recently used first. */
  private readonly tools = new Map<TriangleMesh, Resident | null>();

  constructor() {
    collected.register(this, this.tools);
  }

  /** `tagsOf` must give the same for a mesh each time. */
  residentOf(mesh: TriangleMesh, tagsOf: () => Int32Array): Resident | null {
    if (mesh.isLent || mesh.triangleCount > MOST_TRIANGLES) return null;
    const { tools } = this;
    let resident = tools.get(mesh) ?? null;
    if (resident && resident.module !== manifoldModule()) return null;
    if (tools.delete(mesh)) resident ??= new Resident({ mesh, tags: tagsOf() });
    tools.set(mesh, resident);
    if (tools.size > PLACES) {
      const [[oldest, leaving]] = tools;
      leaving?.free();
      tools.delete(oldest);
    }
    return resident;
  }
}
