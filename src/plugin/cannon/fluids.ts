import { Body, type World } from 'cannon-es';
import type { PlacedCollider } from '../../csg/collider.js';
import { Solid } from '../../csg/solid.js';
import { Aabb } from '../../math/aabb.js';
import { invalidArgument, readNonNegative, readPositive } from '../../math/input.js';
import { Vec3 } from '../../math/vec3.js';
import { ExactMeasure } from '../../narrowphase/exact/exact-measure.js';
import { PairFrame } from '../../narrowphase/exact/pair-frame.js';
import type { ActiveBodies } from './active-bodies.js';
import type { BodyLink } from './body-link.js';
import { MovedCollider } from './moved-collider.js';
import type { ShapeIndex } from './shape-index.js';

/** What `addFluid` takes. */
export interface FluidOptions {
  /** kg/m³. */
  density: number;
  /** In 1/s: the rate at which the fluid slows a body that weighs what it displaces. The default is 2. */
  drag?: number;
}

/** A fluid that has been added to a world. */
export interface Fluid {
  remove(): void;
}

interface Region extends Required<FluidOptions> {
  placed: PlacedCollider | null;
  bounds: Aabb;
}

const DEFAULT_DRAG = 2;
/** (ω·dt)² of bobbing beyond which a body is given more inertia, as if it had to move fluid too, or it would shake. */
const FASTEST_BOB = 0.25;

/** Lifts bodies by the weight of the fluid that they displace, at the centroid of what is submerged. */
export class Fluids {
  private readonly regions: Region[] = [];
  private readonly frame = new PairFrame();
  private readonly measure = new ExactMeasure();
  private readonly mover = new MovedCollider();
  /** Of the body in hand: the mass displaced, its moment about the centre of mass, and that mass times the drag. */
  private displaced = 0;
  private readonly moment = new Vec3();
  private dragged = 0;
  private readonly vector = new Vec3();

  constructor(
    private readonly world: World,
    private readonly index: ShapeIndex,
    private readonly active: ActiveBodies,
  ) {}

  add(solid: Solid, options: FluidOptions): Fluid {
    const placed = solid instanceof Solid ? solid.placedCollider() : undefined;
    if (placed === undefined || placed?.collider.kind === 'sheet')
      throw invalidArgument('solid', 'a Solid with an inside', solid);
    const density = readPositive(options?.density, 'density');
    const drag = readNonNegative(options.drag ?? DEFAULT_DRAG, 'drag');
    const region = { placed, density, drag, bounds: new Aabb() };
    if (placed) {
      region.bounds.min.copy(solid.bounds().min);
      region.bounds.max.copy(solid.bounds().max);
    }
    this.regions.push(region);
    this.disturb(region);
    const remove = (): void => {
      if (!this.regions.includes(region)) return;
      this.regions.splice(this.regions.indexOf(region), 1);
      this.disturb(region);
    };
    return { remove };
  }

  apply(dt: number): void {
    const { active, regions } = this;
    for (let i = 0; i < active.count && regions.length > 0; i++) {
      const link = active.list[i];
      if (!link.isDynamic) continue;
      this.displaced = this.dragged = 0;
      this.moment.set(0, 0, 0);
      for (let j = 0; j < regions.length; j++) this.immerse(link, regions[j]);
      if (this.displaced > 0) this.lift(link, dt);
    }
  }

  /** Measures half way through the step: a force that lags behind the motion would feed the bobbing. */
  private immerse(link: BodyLink, { placed, bounds, density, drag }: Region): void {
    const { frame, mover, vector } = this;
    for (let i = 0; i < link.proxies.length; i++) {
      const proxy = link.proxies[i];
      if (!placed || proxy.collider.kind === 'sheet' || !proxy.bounds.overlaps(bounds)) continue;
      if (!frame.set(mover.place(proxy, link.shift, link.turn, 0.5), placed, 0)) continue;
      const regions = this.measure.measure(frame);
      for (let j = 0; j < regions.count; j++) {
        const mass = density * regions.at(j).volume;
        this.displaced += mass;
        this.dragged += drag * mass;
        this.moment.addScaled(
          frame.bInWorld.apply(regions.at(j).centroid, vector).subtract(mover.bodyPose.position),
          mass,
        );
      }
    }
  }

  private lift({ body, thickness }: BodyLink, dt: number): void {
    const { displaced, moment, vector } = this;
    const { force, torque, velocity, angularVelocity } = body;
    const gravity = vector.copy(this.world.gravity);
    const bob = (displaced * body.invMass * gravity.length() * dt * dt) / thickness;
    const share = 1 / (1 + Math.max(bob - FASTEST_BOB, 0) / FASTEST_BOB);
    force.set(force.x - displaced * gravity.x, force.y - displaced * gravity.y, force.z - displaced * gravity.z);
    const twist = moment.cross(gravity, moment);
    torque.set(torque.x + twist.x, torque.y + twist.y, torque.z + twist.z);
    force.scale(share, force);
    torque.scale(share, torque);
    const kept = 1 / (1 + this.dragged * body.invMass * dt);
    velocity.scale(kept, velocity);
    angularVelocity.scale(kept, angularVelocity);
  }

  private disturb({ bounds }: Region): void {
    for (const link of this.index.links) {
      const isAsleep = link.body.sleepState === Body.SLEEPING;
      if (isAsleep && link.proxies.some((proxy) => proxy.bounds.overlaps(bounds))) this.index.disturbed.add(link);
    }
  }
}
