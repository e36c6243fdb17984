import type { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { CarvedShape } from '../../../csg/carve/carved-shape.js';
import { allTriangles } from '../../../csg/carve/patch.js';
import type { Surface } from '../../../csg/carve/surface.js';
import type { Solid } from '../../../csg/solid.js';
import { Aabb } from '../../../math/aabb.js';
import { Pose } from '../../../math/pose.js';
import type { Drawing } from './drawing.js';
import { Painter } from './painter.js';
import { type Batch, TriangleBuffers } from './triangle-buffers.js';

/** Where the triangles of one solid are drawn. */
class Layer {
  readonly batches: (Batch | undefined)[] = [];
  readonly slots: number[] = [];
  readonly changed: Set<number>;

  constructor(
    public shape: CarvedShape,
    readonly pose: Pose,
    readonly surface: Surface | null,
  ) {
    this.changed = new Set(allTriangles(shape.mesh));
    surface?.watchers.add(this.changed);
  }
}

/** Keeps a Babylon.js mesh in the shape of a body's solids. */
export class CarvedMesh {
  private layers: Layer[] = [];
  private readonly buffers: TriangleBuffers;
  private readonly painter: Painter;

  /** `stretch` leads from the mesh's frame to the body's. */
  constructor(
    readonly mesh: Mesh,
    private readonly drawing: Drawing,
    stretch: Matrix,
  ) {
    const kinds = ['position', 'normal'].map((kind) => ({ kind, size: 3 }));
    this.buffers = new TriangleBuffers(mesh, [...kinds, ...drawing.attributes]);
    this.painter = new Painter(drawing, stretch, mesh.getScene().useRightHandedSystem);
  }

  /** The solids are in the body's frame. */
  show(solids: readonly Solid[]): void {
    const old = new Set(this.layers);
    this.layers = solids.map((solid) => {
      const shape = this.drawing.tag(solid);
      const known = [...old].find(
        (layer) => layer.shape === shape || (shape.surface && layer.surface === shape.surface),
      );
      return known && old.delete(known) ? Object.assign(known, { shape }) : new Layer(shape, solid.pose, shape.surface);
    });
    for (const layer of old) {
      layer.surface?.watchers.delete(layer.changed);
      this.trim(layer, 0);
    }
    for (const layer of this.layers) this.vacate(layer);
    for (const layer of this.layers) this.allot(layer);
    this.buffers.makeRoom();
    for (const layer of this.layers) this.paint(layer);

    const [bounds, toLocal] = [new Aabb(), new Pose()];
    toLocal.rotation.copy(this.painter.toLocal);
    for (const { shape, pose } of this.layers)
      bounds.merge(shape.roughBoundsAt(new Pose().compose(toLocal, pose), new Aabb()));
    this.buffers.upload(bounds);
  }

  private trim({ batches, slots, changed }: Layer, count: number): void {
    while (batches.length > count) this.buffers.release(batches.pop()!, slots.pop()!);
    for (const triangle of changed) if (triangle >= count) changed.delete(triangle);
  }

  /** Frees the slots of the triangles that have gone, or changed their material. */
  private vacate(layer: Layer): void {
    const { shape, batches, slots } = layer;
    this.trim(layer, shape.mesh.triangleCount);
    for (const triangle of layer.changed) {
      const batch = batches[triangle];
      if (!batch || batch.material === this.drawing.materialOf(shape.tags[triangle])) continue;
      this.buffers.release(batch, slots[triangle]);
      batches[triangle] = undefined;
    }
  }

  private allot({ shape, batches, slots, changed }: Layer): void {
    for (const triangle of changed) {
      if (batches[triangle]) continue;
      const batch = (batches[triangle] = this.buffers.batchOf(this.drawing.materialOf(shape.tags[triangle])));
      slots[triangle] = batch.take();
    }
  }

  private paint({ shape, pose, batches, slots, changed }: Layer): void {
    const { mesh, buffers, painter } = this;
    const usualSide = mesh.getScene().useRightHandedSystem ? 0 : 1;
    const isMirrored = painter.toLocal.determinant() < 0;
    for (const triangle of changed) {
      const batch = batches[triangle]!;
      const first = buffers.open(batch, slots[triangle]);
      // Babylon's usual front is the reverse of ours, in either handedness; a glTF mesh has the other.
      const isReversed = ((batch.material?.sideOrientation ?? mesh.sideOrientation) === usualSide) !== isMirrored;
      for (let i = 0; i < 3; i++)
        painter.paint(shape, pose, 3 * triangle + (isReversed ? 2 - i : i), buffers.arrays, first + i);
    }
    changed.clear();
  }
}
