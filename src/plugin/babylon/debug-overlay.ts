import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { LinesMesh } from '@babylonjs/core/Meshes/linesMesh.js';
import type { Observer } from '@babylonjs/core/Misc/observable.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { type BoxTree, NO_NODE } from '../../broadphase/box-tree.js';
import { ImpingeError } from '../../math/errors.js';
import { invalidArgument, readPositive } from '../../math/input.js';
import { Vec3 } from '../../math/vec3.js';
import { type BodyContact, ImpingePlugin } from './plugin.js';

/** What a {@link DebugOverlay} draws. Each may be changed on the overlay later. */
export interface DebugOverlayOptions {
  /** A ring of each contact's area: green if the exact measure made it, violet if the spectral. On by default. */
  patches?: boolean;
  /** An orange line along each contact's normal, which grows with the root of its force. On by default. */
  forces?: boolean;
  /** The boxes of the broadphase's BVH: blue leaves, grey branches. Off by default. */
  boxes?: boolean;
  /** The force in newtons that is drawn a metre long. By default it is the largest in view. */
  forceScale?: number;
}

const RING_SIDES = 20;
/** Metres. A ball's patch is too small to see. */
const LEAST_RING_RADIUS = 0.04;
/** Drawn after the scene's own meshes, with their depth cleared, since patches lie between bodies. */
const OVERLAY_GROUP = 3;

/** Line segments of one colour, in a buffer that grows. */
class Lines {
  private readonly mesh: LinesMesh;
  private positions = new Float32Array(0);
  private count = 0;

  constructor(name: string, color: string, scene: Scene) {
    this.mesh = new LinesMesh(`impinge ${name}`, scene);
    Object.assign(this.mesh, { color: Color3.FromHexString(color), renderingGroupId: OVERLAY_GROUP });
    Object.assign(this.mesh, {
      isPickable: false,
      alwaysSelectAsActiveMesh: true,
      doNotSerialize: true,
      isVisible: false,
    });
  }

  add(from: Vec3, to: Vec3): void {
    if (this.count + 6 > this.positions.length) {
      const old = this.positions;
      (this.positions = new Float32Array(2 * old.length + 6 * RING_SIDES)).set(old);
    }
    this.positions.set([from.x, from.y, from.z, to.x, to.y, to.z], this.count);
    this.count += 6;
  }

  /** Shows what has been added since the last call. */
  show(): void {
    const { mesh, positions, count } = this;
    this.count = 0;
    mesh.isVisible = count > 0;
    if (count === 0) return;
    if (3 * mesh.getTotalVertices() === positions.length) mesh.updateVerticesData('position', positions);
    else
      mesh.setVerticesData('position', positions, true).setIndices(
        Array.from({ length: positions.length / 3 }, (_, at) => at),
        null,
      );
    mesh.subMeshes[0].indexCount = count / 3;
  }

  dispose(): void {
    this.mesh.dispose();
  }
}

/** Draws, over a scene whose physics is an `ImpingePlugin`, its contact patches, their forces and its BVH. */
export class DebugOverlay implements DebugOverlayOptions {
  patches: boolean;
  forces: boolean;
  boxes: boolean;
  forceScale?: number;
  private readonly plugin: ImpingePlugin;
  private readonly lines: Record<'exact' | 'spectral' | 'forces' | 'leaves' | 'branches', Lines>;
  private readonly observer: Observer<Scene>;

  constructor(scene: Scene, { patches = true, forces = true, boxes = false, forceScale }: DebugOverlayOptions = {}) {
    if (typeof scene?.getPhysicsEngine !== 'function') throw invalidArgument('scene', 'a Babylon.js Scene', scene);
    const plugin = scene.getPhysicsEngine()?.getPhysicsPlugin();
    if (!(plugin instanceof ImpingePlugin)) {
      throw new ImpingeError(
        'INVALID_STATE',
        'DebugOverlay needs scene.enablePhysics(gravity, new ImpingePlugin()) first.',
      );
    }
    this.forceScale = forceScale === undefined ? undefined : readPositive(forceScale, 'forceScale');
    this.plugin = plugin;
    this.patches = patches;
    this.forces = forces;
    this.boxes = boxes;
    this.lines = {
      branches: new Lines('branches', '#808a94', scene),
      leaves: new Lines('leaves', '#3fa9ff', scene),
      exact: new Lines('exact patches', '#2be37a', scene),
      spectral: new Lines('spectral patches', '#c77dff', scene),
      forces: new Lines('forces', '#ff9420', scene),
    };
    this.observer = scene.onBeforeRenderObservable.add(() => this.draw());
  }

  dispose(): void {
    this.observer.remove();
    for (const lines of Object.values(this.lines)) lines.dispose();
  }

  private draw(): void {
    const contacts = this.patches || this.forces ? this.plugin.contacts : [];
    const scale = this.forceScale ?? contacts.reduce((most, { force }) => Math.max(most, force), 0);
    for (const contact of contacts) {
      if (this.patches) this.drawPatch(contact);
      if (this.forces && contact.force > 0) this.drawForce(contact, Math.sqrt(contact.force / scale));
    }
    if (this.boxes) {
      const { tree } = this.plugin.bodyIndex.current();
      if (tree.root !== NO_NODE) this.drawTree(tree, tree.root);
    }
    for (const lines of Object.values(this.lines)) lines.show();
  }

  private drawPatch({ point, normal, area, measure }: BodyContact): void {
    const radius = Math.max(Math.sqrt(area / Math.PI), LEAST_RING_RADIUS);
    const u = new Vec3().perpendicularTo(new Vec3().copy(normal));
    const v = new Vec3().cross(new Vec3().copy(normal), u);
    const corner = (side: number): Vec3 => {
      const angle = (2 * Math.PI * side) / RING_SIDES;
      return new Vec3()
        .copy(point)
        .addScaled(u, radius * Math.cos(angle))
        .addScaled(v, radius * Math.sin(angle));
    };
    for (let side = 0; side < RING_SIDES; side++) this.lines[measure].add(corner(side), corner(side + 1));
  }

  /** Half of it reaches into each body. */
  private drawForce({ point, normal }: BodyContact, length: number): void {
    const end = (share: number): Vec3 => new Vec3().copy(point).addScaled(new Vec3().copy(normal), share * length);
    this.lines.forces.add(end(-0.5), end(0.5));
  }

  private drawTree(tree: BoxTree, node: number): void {
    this.drawBox(new Vec3().load(tree.boxes, 2 * node), new Vec3().load(tree.boxes, 2 * node + 1), tree.isLeaf(node));
    if (!tree.isLeaf(node)) for (const child of [tree.left(node), tree.right(node)]) this.drawTree(tree, child);
  }

  private drawBox(min: Vec3, max: Vec3, isLeaf: boolean): void {
    if (!(min.distanceSquared(max) < Infinity)) return;
    const corner = (bits: number): Vec3 =>
      new Vec3((bits & 1 ? max : min).x, (bits & 2 ? max : min).y, (bits & 4 ? max : min).z);
    for (let bits = 0; bits < 8; bits++) {
      for (const axis of [1, 2, 4])
        if (!(bits & axis)) this.lines[isLeaf ? 'leaves' : 'branches'].add(corner(bits), corner(bits | axis));
    }
  }
}
