import type { Ray } from '@babylonjs/core/Culling/ray.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { PhysicsMotionType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { capsule, type Solid, type SolidJSON, sphere } from 'impinge';
import type { PhysicsShapeSolid } from 'impinge/babylon';
import { GRAVITY, type Rotation, type Triple } from '../../scenes/scene.js';
import type { Sandbox } from '../common/sandbox.js';
import { ground } from './site.js';

/** What each stuff looks like outside and inside, and the hole that a shot makes in it. */
const STUFFS = {
  concrete: { color: '#e4ded2', inside: '#c4623f', hole: () => sphere({ radius: 0.6, segments: 12 }) },
  earth: { color: '#6f9d4b', inside: '#8a6240', hole: () => capsule({ radius: 1, height: 4.6, segments: 8 }) },
  brick: { color: '#c9714b', inside: '#8f452c', hole: () => sphere({ radius: 0.45, segments: 12 }) },
  wood: { color: '#2f7a58', inside: '#d9b77c', hole: () => sphere({ radius: 0.45, segments: 12 }) },
  gold: { color: '#f4b942', inside: '#f4b942', hole: undefined },
};

type Stuff = keyof typeof STUFFS;

const FLASH_MS = 70;
const DENSITY = 2000;
/** m³. Smaller crumbs vanish. */
const LEAST_VOLUME = 0.01;
/** Concrete of over so many kilograms shatters when one contact carries so many times its weight. */
const BRITTLE_MASS = 20_000;
const BREAKING_LOAD = 8;

export interface SavedPiece {
  stuff: Stuff;
  solid: SolidJSON;
  isStatic: boolean;
  position: Triple;
  quaternion: Rotation;
  velocity: Triple;
  spin: Triple;
}

/** All that can be shot at, with whatever has come loose from it. */
export class Pieces {
  private readonly stuffs = new Map<PhysicsBody, Stuff>();

  constructor(private readonly sandbox: Sandbox) {}

  add(stuff: Stuff, solid: Solid, { isStatic, position, quaternion, velocity, spin }: Partial<SavedPiece> = {}): void {
    const density = isStatic ? 'static' : DENSITY;
    const body = this.sandbox.add(solid, { color: STUFFS[stuff].color, density, position, quaternion }).physicsBody!;
    if (velocity) body.setLinearVelocity(new Vector3(...velocity));
    if (spin) body.setAngularVelocity(new Vector3(...spin));
    this.stuffs.set(body, stuff);
  }

  find(stuff: Stuff): PhysicsBody | undefined {
    return [...this.stuffs.keys()].find((body) => this.stuffs.get(body) === stuff);
  }

  /** Cuts a hole where the ray first meets something. Returns the m³ removed. */
  shoot({ origin, direction }: Ray): number {
    const { plugin, stage } = this.sandbox;
    const hit = plugin.navigator.raycast(origin, direction, { filter: (body) => this.stuffs.has(body) });
    if (!hit) return 0;
    const flash = stage.mark(
      sphere({ radius: 0.4, segments: 8 }).translate(hit.point),
      stage.material('#fff3c4', { glows: true }),
    );
    setTimeout(() => flash.dispose(), FLASH_MS);

    const { hole, inside } = STUFFS[this.stuffs.get(hit.body)!];
    if (!hole) return 0;
    const { bodies, removedVolume } = plugin.carve(hit.body, hole().translate(hit.point), {
      material: stage.material(inside),
      anchor: ground().translate([0, 0.01, 0]),
      density: DENSITY,
      minVolume: LEAST_VOLUME,
    });
    this.replace(hit.body, bodies);
    return removedVolume;
  }

  /** Call after each step. */
  shatterOnImpact(): void {
    const { plugin, stage } = this.sandbox;
    for (const { bodyA, bodyB, force, point } of plugin.contacts) {
      const body = [bodyA, bodyB].find((one) => this.breaks(one, force));
      if (!body) continue;
      const options = { point, pieces: 10, material: stage.material(STUFFS.concrete.inside), minVolume: LEAST_VOLUME };
      return this.replace(body, plugin.fracture(body, options).bodies);
    }
  }

  save(): SavedPiece[] {
    return Array.from(this.stuffs, ([body, stuff]) => ({
      stuff,
      solid: (body.shape as PhysicsShapeSolid).solid.toJSON(),
      isStatic: body.getMotionType() === PhysicsMotionType.STATIC,
      position: body.transformNode.position.asArray(),
      quaternion: body.transformNode.rotationQuaternion!.asArray(),
      velocity: body.getLinearVelocity().asArray(),
      spin: body.getAngularVelocity().asArray(),
    }));
  }

  private breaks(body: PhysicsBody, force: number): boolean {
    if (this.stuffs.get(body) !== 'concrete') return false;
    const mass = body.getMassProperties().mass!;
    return mass > BRITTLE_MASS && force > BREAKING_LOAD * mass * GRAVITY;
  }

  private replace(body: PhysicsBody, remains: PhysicsBody[]): void {
    const stuff = this.stuffs.get(body)!;
    this.stuffs.delete(body);
    for (const piece of remains) this.stuffs.set(piece, stuff);
  }
}
