import type { Constraint, RotationalMotorEquation, World } from 'cannon-es';
import type { ShapeIndex } from './shape-index.js';

/** Has the bodies of a constraint woken when it is removed or switched, or its motor is given another speed. */
export class JointWatch {
  private known: Constraint[] = [];
  private settings: number[] = [];

  constructor(
    private readonly world: World,
    private readonly index: ShapeIndex,
  ) {}

  look(): void {
    const { constraints } = this.world;
    if (!this.world.allowSleep && this.known.length === 0) return;
    if (constraints.length !== this.known.length) this.match();
    for (let i = 0; i < constraints.length; i++) {
      if (constraints[i] !== this.known[i]) this.match();
      const setting = settingOf(constraints[i]);
      if (setting !== this.settings[i]) this.disturb(constraints[i]);
      this.settings[i] = setting;
    }
  }

  forget(): void {
    this.known = [];
  }

  /** A new constraint wakes its bodies by itself, unless it was asked not to. */
  private match(): void {
    const { constraints } = this.world;
    const old = new Map(this.known.map((constraint, i) => [constraint, this.settings[i]]));
    this.known = [...constraints];
    this.settings = constraints.map((constraint) => old.get(constraint) ?? settingOf(constraint));
    for (const constraint of constraints) old.delete(constraint);
    for (const constraint of old.keys()) this.disturb(constraint);
  }

  private disturb({ bodyA, bodyB }: Constraint): void {
    for (const body of [bodyA, bodyB]) {
      const link = this.index.linkOf(body);
      if (link?.wasAsleep) this.index.disturbed.add(link);
    }
  }
}

/** A small whole number that changes with those settings. */
function settingOf({ equations }: Constraint): number {
  let setting = 0;
  for (let i = 0; i < equations.length; i++) {
    const { enabled, targetVelocity = 0 } = equations[i] as RotationalMotorEquation;
    setting = (31 * setting + (enabled ? 1 + ((1000 * targetVelocity) | 0) : 0)) & 0xffffff;
  }
  return setting;
}
