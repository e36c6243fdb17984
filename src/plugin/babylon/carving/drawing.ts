import type { Material } from '@babylonjs/core/Materials/material.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { CarvedShape } from '../../../csg/carve/carved-shape.js';
import { NearestTriangle } from '../../../csg/mesh/nearest-triangle.js';
import { TriangleMesh } from '../../../csg/mesh/triangle-mesh.js';
import type { Solid } from '../../../csg/solid.js';
import { Triangle } from '../../../math/triangle.js';
import { Vec3 } from '../../../math/vec3.js';
import { cornersOf, stretchOf } from '../mesh-triangles.js';

/** The vertex attributes that follow a cut, beside positions and normals, with their sizes. */
const ATTRIBUTES = { uv: 2, uv2: 2, uv3: 2, uv4: 2, uv5: 2, uv6: 2, color: 4 };
/** A collider's triangle takes after a drawn one within this share of the drawing's size, that faces within 60° of it. */
const DRAWN_REACH = 0.05;
const DRAWN_COSINE = 0.5;

/** Values for each corner of each triangle. */
export interface Attribute {
  kind: string;
  size: number;
  values: Float32Array;
}

/**
 * How a body looked before its first cut, in the body's frame. All its pieces share it. A carved triangle's tag says what
 * it looks like: an odd one names the drawn triangle that it is a part of, and an even one the material of a new face.
 */
export class Drawing {
  readonly triangles: TriangleMesh;
  /** Zero where a mesh has none. */
  readonly normals: Float64Array;
  readonly attributes: Attribute[];
  /** The meshes that some collider has taken after. */
  readonly used = new Set<AbstractMesh>();
  private readonly meshOfTriangle: AbstractMesh[] = [];
  private readonly materialOfTriangle: (Material | null)[] = [];
  private readonly cutMaterials: (Material | null)[];
  private readonly materials: Map<AbstractMesh, Material | null>;
  private readonly tagged = new WeakMap<Solid, CarvedShape>();

  /** `meshes` are the node, or below it. */
  constructor(node: TransformNode, meshes: readonly AbstractMesh[]) {
    const sources = meshes.map((mesh) => ({ mesh, corners: cornersOf(mesh) }));
    const count = sources.reduce((sum, { corners }) => sum + corners.length - (corners.length % 3), 0);
    const positions = new Float64Array(3 * count);
    this.normals = new Float64Array(3 * count);
    this.attributes = Object.entries(ATTRIBUTES)
      .filter(([kind]) => kind === 'uv' || meshes.some((mesh) => mesh.isVerticesDataPresent(kind)))
      .map(([kind, size]) => ({ kind, size, values: new Float32Array(size * count).fill(kind === 'color' ? 1 : 0) }));

    const stretch = stretchOf(node);
    const worldToBody = Matrix.Invert(node.computeWorldMatrix(true)).multiply(stretch);
    for (const { mesh, corners } of sources) {
      corners.length -= corners.length % 3;
      this.read(
        mesh,
        corners,
        mesh === node ? stretch : mesh.computeWorldMatrix(true).multiply(worldToBody),
        positions,
      );
    }
    this.triangles = new TriangleMesh(
      positions,
      new Uint32Array(count).map((_, corner) => corner),
    );
    this.cutMaterials = [this.materialOfTriangle[0] ?? null];
    this.materials = new Map(meshes.map((mesh) => [mesh, mesh.material]));
  }

  hasSameMaterials(): boolean {
    return [...this.materials].every(([mesh, material]) => mesh.material === material);
  }

  /** For the faces that a cut leaves. Without a material of their own they take the body's first. */
  tagOfCut(material: Material | undefined): number {
    if (material && !this.cutMaterials.includes(material)) this.cutMaterials.push(material);
    return material ? 2 * this.cutMaterials.indexOf(material) : 0;
  }

  /** The drawn triangle that a tag names, or -1 for a new face. */
  sourceOf(tag: number): number {
    return tag % 2 === 1 ? tag >> 1 : -1;
  }

  materialOf(tag: number): Material | null {
    return (tag % 2 === 1 ? this.materialOfTriangle : this.cutMaterials)[tag >> 1];
  }

  /** Takes note of a solid that was carved from one that `tag` gave, and so has its tags already. */
  adopt(solid: Solid): void {
    if (solid.shape instanceof CarvedShape && !this.tagged.has(solid)) this.tagged.set(solid, solid.shape);
  }

  /** The triangles of a solid in the body's frame, each tagged with the drawn one that it lies on. */
  tag(solid: Solid): CarvedShape {
    const known = this.tagged.get(solid);
    if (known) return known;
    const { mesh: given, repairs } = CarvedShape.of(solid.shape);
    const mesh = given.isLent ? TriangleMesh.from(given.positions, given.indices) : given;
    const { triangles } = this;
    const [nearest, triangle, middle, normal] = [new NearestTriangle(), new Triangle(), new Vec3(), new Vec3()];
    const tags = new Int32Array(mesh.triangleCount).map((_, index) => {
      const { a, b, c } = mesh.triangle(index, triangle);
      solid.pose.apply(
        middle
          .sum(a, b)
          .add(c)
          .scale(1 / 3),
        middle,
      );
      const { index: source, range } = nearest.find(triangles, middle);
      if (source < 0 || range > DRAWN_REACH * triangles.bounds.diagonal()) return 0;
      solid.pose.rotation.apply(normal.load(mesh.normals, index), normal);
      if (Math.abs(normal.dot(middle.load(triangles.normals, source))) < DRAWN_COSINE) return 0;
      this.used.add(this.meshOfTriangle[source]);
      return 2 * source + 1;
    });
    const shape = new CarvedShape({ mesh, tags }, repairs);
    this.tagged.set(solid, shape);
    return shape;
  }

  private read(mesh: AbstractMesh, corners: number[], toBody: Matrix, positions: Float64Array): void {
    const first = 3 * this.meshOfTriangle.length;
    const toNormal = Matrix.Invert(toBody).transpose();
    const [points, normals] = [mesh.getPositionData(true, true)!, mesh.getNormalsData(true, true)];
    const [vector, copy] = [new Vector3(), new Vec3()];
    corners.forEach((vertex, i) => {
      Vector3.TransformCoordinatesToRef(vector.fromArray(points, 3 * vertex), toBody, vector);
      copy.copy(vector).store(positions, first + i);
      if (!normals) return;
      Vector3.TransformNormalToRef(vector.fromArray(normals, 3 * vertex), toNormal, vector);
      copy
        .copy(vector)
        .normalize()
        .store(this.normals, first + i);
    });
    for (const { kind, size, values } of this.attributes) {
      const given = mesh.getVerticesData(kind) ?? [];
      const stride = Math.min(Math.floor(given.length / mesh.getTotalVertices()), size);
      corners.forEach((vertex, i) => {
        for (let k = 0; k < stride; k++) values[size * (first + i) + k] = given[stride * vertex + k];
      });
    }
    const { material, subMeshes } = mesh;
    const hasMany = material?.getClassName() === 'MultiMaterial';
    for (let corner = 0; corner < corners.length; corner += 3) {
      const part = subMeshes?.find(
        ({ indexStart, indexCount }) => corner >= indexStart && corner < indexStart + indexCount,
      );
      this.meshOfTriangle.push(mesh);
      this.materialOfTriangle.push(hasMany ? (part?.getMaterial(false) ?? null) : material);
    }
  }
}
