import { Body, Vec3 as CannonVec3, type Quaternion, type Shape, type World } from 'cannon-es';
import { CarvedShape } from '../../../csg/carve/carved-shape.js';
import type { Solid } from '../../../csg/solid.js';
import { ImpingeError } from '../../../math/errors.js';
import { invalidArgument } from '../../../math/input.js';
import { Pose } from '../../../math/pose.js';
import { Vec3 } from '../../../math/vec3.js';
import { BodyLink } from '../body-link.js';
import { DEFAULT_DENSITY } from '../create-body.js';
import { SolidShape } from '../solid-shape.js';
import type { Step } from '../step.js';
import { readSizes } from '../stock-solids.js';
import { areAlike, copyStyle, twinOf, weigh } from './body-state.js';
import { Cutter, type Outcome, type Workpiece } from './cutter.js';
import { JointAnchors } from './joint-anchors.js';
import {
  type CarveOptions,
  type CarveResult,
  type FillResult,
  type FractureOptions,
  readCarveOptions,
} from './options.js';
import { Part, volumeOf } from './parts.js';
import { followCut } from './follow-cut.js';

/** A shape where it was on its body before the cut. */
interface Mount {
  shape: Shape;
  solid: Solid;
  offset: CannonVec3;
  orientation: Quaternion;
}

/** Carves the bodies of one cannon-es world. */
export class BodyCarver {
  private readonly cutter = new Cutter();
  private readonly joints: JointAnchors;
  /** The shapes that were made here for one body. Any other may be shared, and is replaced, not changed. */
  private readonly owners = new WeakMap<Shape, Body>();

  constructor(
    private readonly world: World,
    private readonly step: Step,
  ) {
    this.joints = new JointAnchors(world);
  }

  carve(body: Body, tool: Solid, given?: CarveOptions): CarveResult<Body> {
    const options = readCarveOptions(given);
    return this.carryOut(body, this.cutter.carve(this.workpieceOf(body), tool, options), options);
  }

  fracture(body: Body, impact: FractureOptions): CarveResult<Body> {
    const options = readCarveOptions(impact);
    return this.carryOut(body, this.cutter.fracture(this.workpieceOf(body), impact, options), options);
  }

  fill(body: Body, solid: Solid): FillResult {
    return { addedVolume: 0 - this.carryOut(body, this.cutter.fill(this.workpieceOf(body), solid), {}).removedVolume };
  }

  private workpieceOf(body: Body): Workpiece<Mount> {
    if (!Array.isArray(body?.shapeOffsets)) throw invalidArgument('body', 'a cannon-es Body', body);
    const link = new BodyLink(body, 0);
    const { name } = link;
    // cannon-es forgets a body's world when it is removed.
    if (body.world !== this.world) {
      throw new ImpingeError('INVALID_STATE', `Add ${name} to this plugin's world first. A cut may have removed it.`);
    }
    const fault = link.findFault();
    if (fault) throw new ImpingeError('INVALID_STATE', `The ${fault} of ${name} is not finite.`);
    link.readPose();
    const parts = body.shapes.map((shape, i) => {
      const solid = this.step.index.stockSolids.solidOf(shape, readSizes(shape, new Vec3()), true);
      const mount = { shape, solid, offset: body.shapeOffsets[i].clone(), orientation: body.shapeOrientations[i] };
      const frame = new Pose();
      frame.position.copy(mount.offset);
      frame.rotation.fromQuaternion(mount.orientation);
      return new Part(mount, solid, frame.compose(link.pose, frame));
    });
    return {
      name,
      parts,
      isDynamic: hasMass(body),
      tag: 0,
      areAlike: (a, b) => areAlike(a.shape, b.shape),
      meshOf: ({ shape }) => CarvedShape.of(shape),
    };
  }

  private carryOut(body: Body, outcome: Outcome<Mount> | null, options: CarveOptions): CarveResult<Body> {
    if (!outcome) return { bodies: [body], removedVolume: 0 };
    const { kept, loose, falls, volume, region } = outcome;
    const removedVolume = volume - volumeOf([kept, ...loose].flat());
    if (kept.length === 0) {
      this.joints.release(body);
      this.world.removeBody(body);
      return { bodies: [], removedVolume };
    }

    const density = hasMass(body) ? body.mass / volume : (options.density ?? DEFAULT_DENSITY);
    const isMoving = hasMass(body) || falls;
    const bodies = [body, ...loose.map(() => twinOf(body))];
    const isWeighed = !this.step.isSolved && this.step.index.linkOf(body)?.weighedStep === this.step.index.step;
    if (isWeighed) body.force.addScaledVector(-body.mass, this.world.gravity, body.force);
    const lumps = [kept, ...loose].map((parts, i) => {
      const piece = bodies[i];
      followCut(this.step.index, piece, region, () => this.mount(piece, parts));
      const solids = parts.map(({ solid }) => solid);
      const shift = i > 0 || isMoving ? weigh(piece, solids, density) : new CannonVec3();
      piece.updateBoundingRadius();
      piece.aabbNeedsUpdate = true;
      return { piece, parts, shift };
    });
    if (isWeighed) body.force.addScaledVector(body.mass, this.world.gravity, body.force);

    this.joints.follow(body, (pivot) => {
      const distances = lumps.map(({ parts }) => (lumps.length === 1 ? 0 : distanceTo(parts, pivot)));
      return lumps[distances.indexOf(Math.min(...distances))];
    });
    for (const piece of bodies.slice(1)) this.world.addBody(piece);
    return { bodies, removedVolume };
  }

  private mount(body: Body, parts: Part<Mount>[]): void {
    const taken = new Set<Shape>();
    const shapes = parts.map(({ owner, solid }) => {
      const { shape } = owner;
      if (solid === owner.solid) return shape;
      const isOwn = this.owners.get(shape) === body && shape.body === body && !taken.has(shape);
      const carved = isOwn ? Object.assign(shape, { solid }) : copyStyle(shape, new SolidShape(solid));
      carved.updateBoundingSphereRadius();
      this.owners.set(carved, body);
      taken.add(carved);
      return Object.assign(carved, { body });
    });
    body.shapes = shapes;
    body.shapeOffsets = parts.map(({ owner }) => owner.offset.clone());
    body.shapeOrientations = parts.map(({ owner }) => owner.orientation.clone());
  }
}

function hasMass({ type, mass }: Body): boolean {
  return type === Body.DYNAMIC && mass > 0;
}

/** From a point in the body's frame as it was. */
function distanceTo(parts: Part<Mount>[], point: CannonVec3): number {
  const distances = parts.map(({ owner, solid }) =>
    solid.safetyFromOutside(owner.orientation.conjugate().vmult(point.vsub(owner.offset))),
  );
  return Math.min(...distances);
}
