import type { Material } from '@babylonjs/core/Materials/material.js';
import { Matrix, Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { PhysicsMotionType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { Body } from 'cannon-es';
import type { Solid } from '../../../csg/solid.js';
import { ImpingeError } from '../../../math/errors.js';
import { invalidArgument } from '../../../math/input.js';
import { Cutter, type Outcome, type Workpiece } from '../../cannon/carving/cutter.js';
import {
  type CarveOptions,
  type CarveResult,
  type FillResult,
  type FractureOptions,
  readCarveOptions,
} from '../../cannon/carving/options.js';
import { Part, volumeOf } from '../../cannon/carving/parts.js';
import type { CannonPlugin } from '../../cannon/plugin.js';
import { rigidBodyOf } from '../bodies/body-record.js';
import { Placement } from '../bodies/node-pose.js';
import type { RigidBody } from '../bodies/rigid-body.js';
import { cornersOf, stretchOf } from '../mesh-triangles.js';
import { areAlike, BodyShapes, solidsToCarve, type Styled } from './body-shapes.js';
import { CarvedMesh } from './carved-mesh.js';
import { Drawing } from './drawing.js';
import { Inheritance } from './inheritance.js';

/** What becomes of the pieces of a Babylon.js body, and how they look. */
export interface MeshCarveOptions extends CarveOptions {
  /** For the new faces. The default is the mesh's own first material. */
  material?: Material;
}

/** What a piece's mesh takes over from the one that it broke from. */
const MESH_STYLE = [
  'receiveShadows',
  'isPickable',
  'layerMask',
  'renderingGroupId',
  'visibility',
  'hasVertexAlpha',
  'useVertexColors',
  'sideOrientation',
] as const;

/** What is kept for a body from its first cut on. */
interface Carving {
  drawing: Drawing;
  /** Null until a cut changes it, and for a body that nothing draws. */
  shown: CarvedMesh | null;
  /** The solids to cut, for as long as the body's own shapes are `of`. */
  parts: Styled[];
  of: readonly Solid[];
}

type Job = (work: Workpiece<Styled>, options: CarveOptions) => Outcome<Styled> | null;

/** Carves the bodies of one Babylon.js scene, and their meshes. */
export class MeshCarver {
  private readonly cutter = new Cutter();
  private readonly shapes: BodyShapes;
  private readonly carvings = new WeakMap<RigidBody, Carving>();

  constructor(private readonly cannon: CannonPlugin) {
    this.shapes = new BodyShapes(cannon);
  }

  carve(body: PhysicsBody, tool: Solid, given?: MeshCarveOptions): CarveResult<PhysicsBody> {
    return this.run(body, given, (work, options) => this.cutter.carve(work, tool, options));
  }

  fracture(body: PhysicsBody, impact: FractureOptions & MeshCarveOptions): CarveResult<PhysicsBody> {
    return this.run(body, impact, (work, options) => this.cutter.fracture(work, impact, options));
  }

  fill(body: PhysicsBody, solid: Solid, given?: MeshCarveOptions): FillResult {
    return { addedVolume: 0 - this.run(body, given, (work) => this.cutter.fill(work, solid)).removedVolume };
  }

  private run(body: PhysicsBody, given: MeshCarveOptions | undefined, job: Job): CarveResult<PhysicsBody> {
    this.cannon.checkAttached();
    const options = readCarveOptions(given);
    const material = given?.material ?? undefined;
    if (material !== undefined && (typeof material?.needAlphaBlending !== 'function' || 'subMaterials' in material)) {
      throw invalidArgument('material', 'a Babylon.js Material, and not a MultiMaterial', material);
    }
    const rigid = rigidBodyOf(body);
    const name = `mesh "${rigid.name}"`;
    if (body.numInstances > 0) {
      throw new ImpingeError(
        'UNSUPPORTED',
        `The thin instances of ${name} cannot be carved. Give one a mesh of its own.`,
      );
    }
    const carving = this.carvingOf(rigid);
    const { drawing } = carving;
    const pose = rigid.readPlacement(new Placement()).toPose();
    const work: Workpiece<Styled> = {
      name,
      parts: carving.parts.map((part) => new Part(part, part.solid, pose)),
      isDynamic: rigid.type === Body.DYNAMIC,
      tag: drawing.tagOfCut(material),
      areAlike: (a, b) => areAlike(a.leaf, b.leaf),
      meshOf: ({ solid }) => drawing.tag(solid),
    };
    const outcome = job(work, options);
    if (!outcome) return { bodies: [body], removedVolume: 0 };
    const removedVolume = outcome.volume - volumeOf([outcome.kept, ...outcome.loose].flat());
    return { bodies: this.carryOut(rigid, carving, outcome, options), removedVolume };
  }

  private carvingOf(rigid: RigidBody): Carving {
    const known = this.carvings.get(rigid);
    const of = rigid.shapes.map(({ solid }) => solid);
    const isCurrent = known?.of.length === of.length && known.of.every(({ shape }, i) => shape === of[i].shape);
    if (known && isCurrent && (known.shown || known.drawing.hasSameMaterials())) return known;
    const node = rigid.owner.transformNode;
    const drawing = new Drawing(node, drawnMeshesOf(node));
    const carving = { drawing, shown: null, parts: solidsToCarve(rigid, drawing), of };
    this.carvings.set(rigid, carving);
    return carving;
  }

  private carryOut(rigid: RigidBody, carving: Carving, outcome: Outcome<Styled>, options: CarveOptions): PhysicsBody[] {
    const { kept, loose, falls, volume, region } = outcome;
    const { drawing } = carving;
    const { owner } = rigid;
    if (kept.length === 0) {
      owner.dispose();
      for (const mesh of carving.shown ? [carving.shown.mesh] : drawing.used) mesh.dispose(true);
      return [];
    }

    for (const { solid, owner } of [kept, ...loose].flat()) {
      if (solid !== owner.solid) drawing.adopt(solid);
      else if (solid.volume() > 0 && solid.shape.isBounded) drawing.tag(solid);
    }
    carving.shown ??= takeOverMesh(owner.transformNode, drawing);
    const inheritance = new Inheritance(rigid, carving.parts, volume);
    const pieces = loose.map(() => this.pieceOf(rigid, carving));
    const density = rigid.type === Body.DYNAMIC ? undefined : options.density;
    const lumps = [kept, ...loose].map((parts, i) => {
      const piece = i === 0 ? rigid : pieces[i - 1];
      const styled = parts.map(({ owner: { leaf }, solid }) => ({ leaf, solid }));
      const isLoosed = i > 0 || falls;
      this.shapes.give(piece, styled, region, isLoosed ? density : undefined);
      inheritance.passTo(piece, isLoosed);
      const own = this.carvings.get(piece)!;
      own.of = piece.shapes.map(({ solid }) => solid);
      own.parts = styled.map(({ solid }, k): Styled => ({ leaf: piece.shapes[k].part.leaf, solid }));
      own.shown?.show(styled.map(({ solid }) => solid).filter((solid) => solid.volume() > 0 && solid.shape.isBounded));
      return { piece, parts: styled };
    });
    inheritance.shareJoints(lumps);
    return lumps.map(({ piece }) => piece.owner);
  }

  /** A body with no shape yet, whose node is in the frame of another body. */
  private pieceOf(parent: RigidBody, { drawing, shown }: Carving): RigidBody {
    const scene = parent.owner.transformNode.getScene();
    const mesh = new Mesh(`${parent.name.replace(/ piece$/, '')} piece`, scene);
    const placement = parent.readPlacement(new Placement());
    mesh.position.fromArray(placement.position.toArray());
    mesh.rotationQuaternion = Quaternion.FromArray(placement.rotation.toArray());
    if (shown) copyStyle(shown.mesh, mesh);
    const rigid = rigidBodyOf(new PhysicsBody(mesh, PhysicsMotionType.DYNAMIC, false, scene));
    rigid.place(placement);
    this.carvings.set(rigid, {
      drawing,
      shown: shown && new CarvedMesh(mesh, drawing, Matrix.Identity()),
      parts: [],
      of: [],
    });
    return rigid;
  }
}

/** The node and the meshes below it that draw triangles, but for those that have bodies of their own. */
function drawnMeshesOf(node: TransformNode): AbstractMesh[] {
  const children = node.getChildTransformNodes(true).filter((child) => !child.physicsBody && child.isEnabled(false));
  const isDrawn = (node as AbstractMesh).isVisible && cornersOf(node).length > 0;
  return [...(isDrawn ? [node as AbstractMesh] : []), ...children.flatMap(drawnMeshesOf)];
}

/**
 * The node's own mesh draws the carved body, so that what refers to it still does. An instance, a mesh that has
 * instances and a plain node get a child for that. The meshes that it stands for are hidden.
 */
function takeOverMesh(node: TransformNode, drawing: Drawing): CarvedMesh | null {
  const [first] = drawing.used;
  if (!first) return null;
  const isOwn = node instanceof Mesh && drawing.used.has(node) && node.instances.length === 0;
  const mesh = isOwn ? node : new Mesh(`${node.name} carved`, node.getScene(), node);
  if (!isOwn) copyStyle('sourceMesh' in first ? (first.sourceMesh as Mesh) : first, mesh);
  for (const source of drawing.used) if (source !== mesh) source.isVisible = false;
  mesh.skeleton = mesh.morphTargetManager = null;
  return new CarvedMesh(mesh, drawing, stretchOf(node));
}

function copyStyle(from: AbstractMesh, to: Mesh): void {
  Object.assign(to, Object.fromEntries(MESH_STYLE.map((key) => [key, (from as Mesh)[key]])));
}
