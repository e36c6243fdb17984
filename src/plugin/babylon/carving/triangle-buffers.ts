import type { Material } from '@babylonjs/core/Materials/material.js';
import { MultiMaterial } from '@babylonjs/core/Materials/multiMaterial.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Geometry } from '@babylonjs/core/Meshes/geometry.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { SubMesh } from '@babylonjs/core/Meshes/subMesh.js';
import type { Aabb } from '../../../math/aabb.js';

/** Triangles to a chunk, the unit of upload. */
const CHUNK = 32;
/** How many times its triangles a material gets room for, whenever it runs out. */
const GROWTH = 1.5;

/** The stretch of the buffers that one material draws. Its slots count from its start, and hold a triangle each. */
export class Batch {
  start = 0;
  room = 0;
  /** The slots that have ever been in use. */
  count = 0;
  readonly free: number[] = [];

  constructor(readonly material: Material | null) {}

  take(): number {
    return this.free.pop() ?? this.count++;
  }
}

/**
 * The geometry of a Babylon.js mesh whose triangles come and go. Each has three vertices of its own, in a slot that it
 * keeps, so a change uploads only the chunks that it touches, and never an index.
 */
export class TriangleBuffers {
  /** One for each attribute. */
  arrays: Float32Array[] = [];
  private readonly batches: Batch[] = [];
  private readonly changedChunks = new Set<number>();
  private geometry: Geometry | undefined;
  private materials: MultiMaterial | undefined;
  private materialCount = 0;
  private isLaidOutAnew = false;

  /** The first attribute is the position. */
  constructor(
    private readonly mesh: Mesh,
    private readonly attributes: readonly { kind: string; size: number }[],
  ) {
    mesh.onDisposeObservable.addOnce(() => this.materials?.dispose());
  }

  batchOf(material: Material | null): Batch {
    return (
      this.batches.find((batch) => batch.material === material) ??
      this.batches[this.batches.push(new Batch(material)) - 1]
    );
  }

  /** A free slot is drawn too, as a triangle with no area. */
  release(batch: Batch, slot: number): void {
    const at = 3 * this.open(batch, slot);
    this.arrays[0].copyWithin(at + 3, at, at + 3).copyWithin(at + 6, at, at + 3);
    batch.free.push(slot);
  }

  /** Call after slots have been taken, and before they are opened. */
  makeRoom(): void {
    if (this.batches.every(({ count, room }) => count <= room)) return;
    const rooms = this.batches.map(({ count, room }) => Math.max(CHUNK * Math.ceil((GROWTH * count) / CHUNK), room));
    const total = rooms.reduce((sum, room) => sum + room);
    const old = this.arrays;
    this.arrays = this.attributes.map(({ size }) => new Float32Array(3 * size * total));
    let start = 0;
    this.batches.forEach((batch, index) => {
      old.forEach((values, i) => {
        const width = 3 * this.attributes[i].size;
        this.arrays[i].set(values.subarray(width * batch.start, width * (batch.start + batch.room)), width * start);
      });
      batch.start = start;
      start += batch.room = rooms[index];
    });
    this.isLaidOutAnew = true;
  }

  /** The first of a slot's three vertices, which are about to be written. */
  open({ start }: Batch, slot: number): number {
    this.changedChunks.add(Math.floor((start + slot) / CHUNK));
    return 3 * (start + slot);
  }

  /** `bounds` are in the mesh's own frame. */
  upload({ min, max }: Aabb): void {
    const { mesh } = this;
    if (this.isLaidOutAnew) this.uploadAll();
    else this.uploadChunks();
    this.isLaidOutAnew = false;
    this.changedChunks.clear();
    mesh._resetPointsArrayCache();
    const bounds = mesh.getBoundingInfo();
    bounds.reConstruct(new Vector3(min.x, min.y, min.z), new Vector3(max.x, max.y, max.z), mesh.getWorldMatrix());
    this.batches.forEach(({ start, count }, index) => {
      const part = mesh.subMeshes[index] ?? new SubMesh(index, 0, 0, 0, 0, mesh, mesh, false);
      part.verticesStart = part.indexStart = 3 * start;
      part.verticesCount = part.indexCount = 3 * count;
      part.setBoundingInfo(bounds);
    });
  }

  private uploadAll(): void {
    const { mesh, batches } = this;
    const scene = mesh.getScene();
    // The mesh's first geometry may be shared with its clones.
    const old = mesh.geometry;
    const geometry = (this.geometry = new Geometry(Geometry.RandomId(), scene, undefined, true));
    this.attributes.forEach(({ kind, size }, i) => geometry.setVerticesData(kind, this.arrays[i], true, size));
    geometry.setIndices(new Uint32Array(this.arrays[0].length / 3).map((_, vertex) => vertex));
    old?.releaseForMesh(mesh, true);
    geometry.applyToMesh(mesh);
    mesh.releaseSubMeshes();
    if (batches.length === this.materialCount) return;
    this.materialCount = batches.length;
    if (batches.length > 1) {
      this.materials ??= new MultiMaterial(`${mesh.name} faces`, scene);
      this.materials.subMaterials = batches.map(({ material }) => material ?? scene.defaultMaterial);
    }
    mesh.material = this.materials ?? batches[0].material;
  }

  private uploadChunks(): void {
    const engine = this.mesh.getEngine();
    const chunks = [...this.changedChunks].sort((a, b) => a - b);
    for (let first = 0, last = 0; first < chunks.length; first = ++last) {
      while (chunks[last + 1] === chunks[last] + 1) last++;
      this.attributes.forEach(({ kind, size }, i) => {
        const width = 3 * size * CHUNK;
        const values = this.arrays[i].subarray(width * chunks[first], width * (chunks[last] + 1));
        // Babylon's own updateDirectly would make the mesh forget the vertices that picking needs.
        engine.updateDynamicVertexBuffer(this.geometry!.getVertexBuffer(kind)!.getBuffer()!, values, values.byteOffset);
      });
    }
  }
}
