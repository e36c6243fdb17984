import { Ray } from '@babylonjs/core/Culling/ray.js';
import { PointerEventTypes, type PointerInfoPre } from '@babylonjs/core/Events/pointerEvents.js';
import { Plane } from '@babylonjs/core/Maths/math.plane.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { TIME_STEP } from '../../scenes/scene.js';
import type { Grip } from './physics.js';

/** A held point heads for the pointer at this many m/s for each metre between them, up to the top speed. */
const EAGERNESS = 10;
const TOP_SPEED = 8;

/** The share of the missing velocity that one step makes up. At a cube's corner, over 0.36 would overshoot. */
const FIRMNESS = 0.25;

interface Hold {
  node: TransformNode;
  /** Undefined for a handle. */
  grip?: Grip;
  /** The held point in the node's frame, where it was before the last step, and where the pointer wants it. */
  local: Vector3;
  last: Vector3;
  goal: Vector3;
  /** Faces the camera. The goal moves in it. */
  plane: Plane;
}

/** Lets the pointer pull bodies and move handles. Anywhere else it is left to the camera. */
export class Dragging {
  /** Nodes without a body that go straight where they are dragged, each with what to call then. */
  readonly handles = new Map<TransformNode, () => void>();
  onGrab?: (node: TransformNode) => void;
  /** Whether a body that can move may be dragged. */
  mayHold: (node: TransformNode) => boolean = () => true;
  private hold?: Hold;

  constructor(
    private readonly scene: Scene,
    private readonly gripOf: (node: TransformNode) => Grip | undefined,
  ) {
    scene.onPrePointerObservable.add((info) => this.follow(info));
  }

  get held(): TransformNode | undefined {
    return this.hold?.node;
  }

  /** From the camera through the pointer. */
  pointerRay(): Ray {
    const { scene } = this;
    const ray = Ray.Zero();
    scene.createPickingRayToRef(scene.pointerX, scene.pointerY, null, ray, null);
    return ray;
  }

  reset(): void {
    this.hold = undefined;
    this.handles.clear();
  }

  /** Call before each step. */
  pull(): void {
    const { hold } = this;
    if (!hold?.grip || hold.node.isDisposed()) return;
    const point = heldPoint(hold);
    const wanted = hold.goal.subtract(point).scale(EAGERNESS);
    wanted.scaleInPlace(Math.min(1, TOP_SPEED / wanted.length()));
    const velocity = point.subtract(hold.last).scale(1 / TIME_STEP);
    hold.last = point;
    hold.grip(wanted.subtract(velocity).scale(FIRMNESS), point);
  }

  private follow(info: PointerInfoPre): void {
    if (info.type === PointerEventTypes.POINTERDOWN && !document.pointerLockElement) this.grab();
    if (!this.hold || info.type === PointerEventTypes.POINTERWHEEL) return;
    info.skipOnPointerObservable = true;
    if (info.type === PointerEventTypes.POINTERMOVE) this.move(this.hold);
    if (info.type === PointerEventTypes.POINTERUP) this.hold = undefined;
  }

  private grab(): void {
    const ray = this.pointerRay();
    const onHandle = this.scene.pickWithRay(ray, (mesh) => this.handles.has(mesh));
    const { pickedMesh, pickedPoint } = onHandle?.hit ? onHandle : this.scene.pickWithRay(ray)!;
    if (!pickedMesh || !pickedPoint) return;
    const node = (pickedMesh.physicsBody ? pickedMesh : (pickedMesh.parent ?? pickedMesh)) as TransformNode;
    const grip = this.gripOf(node);
    if (grip ? !this.mayHold(node) : !this.handles.has(node)) return;
    const local = Vector3.TransformCoordinates(pickedPoint, node.getWorldMatrix().clone().invert());
    const plane = Plane.FromPositionAndNormal(pickedPoint, this.scene.activeCamera!.getDirection(Vector3.Forward()));
    this.hold = { node, grip, local, last: pickedPoint, goal: pickedPoint, plane };
    this.onGrab?.(node);
  }

  private move(hold: Hold): void {
    const ray = this.pointerRay();
    const distance = ray.intersectsPlane(hold.plane);
    if (distance === null) return;
    hold.goal = ray.origin.add(ray.direction.scale(distance));
    if (hold.grip) return;
    hold.node.position.addInPlace(hold.goal.subtract(heldPoint(hold)));
    this.handles.get(hold.node)!();
  }
}

const heldPoint = ({ node, local }: Hold): Vector3 =>
  Vector3.TransformCoordinates(local, node.computeWorldMatrix(true));
