import { type Body, type Constraint, type DistanceConstraint, Vec3 as CannonVec3, type World } from 'cannon-es';

type Side = 'A' | 'B';
type Pivoted = Constraint & Partial<Record<`pivot${Side}`, CannonVec3>>;

/** Keeps the constraints of a body on the same material while its centre moves and its pieces part. */
export class JointAnchors {
  /** A `DistanceConstraint` joins two centres of mass, and gets pivots of its own when one of them moves. */
  private readonly rodPivots = new WeakMap<Constraint, Record<Side, CannonVec3>>();

  constructor(private readonly world: World) {}

  /**
   * `holderOf` gives the piece that has a point of the body's old frame, and how far that piece's origin is from the old
   * one in the same axes.
   */
  follow(body: Body, holderOf: (pivot: CannonVec3) => { piece: Body; shift: CannonVec3 }): void {
    for (const constraint of this.world.constraints) {
      for (const side of ['A', 'B'] as const) {
        if (constraint[`body${side}`] !== body) continue;
        const pivot = this.pivotOf(constraint, side);
        if (!pivot) continue;
        const { piece, shift } = holderOf(pivot);
        pivot.vsub(shift, pivot);
        constraint[`body${side}`] = piece;
        for (const equation of constraint.equations) equation[side === 'A' ? 'bi' : 'bj'] = piece;
      }
    }
  }

  /** Takes a body's constraints out of the world. */
  release(body: Body): void {
    const joined = this.world.constraints.filter(({ bodyA, bodyB }) => bodyA === body || bodyB === body);
    for (const constraint of joined) {
      this.world.removeConstraint(constraint);
      constraint.bodyA.wakeUp();
      constraint.bodyB.wakeUp();
    }
  }

  private pivotOf(constraint: Pivoted, side: Side): CannonVec3 | undefined {
    if (!('distanceEquation' in constraint)) return constraint[`pivot${side}`];
    return (this.rodPivots.get(constraint) ?? this.addPivots(constraint as DistanceConstraint))[side];
  }

  private addPivots(rod: DistanceConstraint): Record<Side, CannonVec3> {
    const pivots = { A: new CannonVec3(), B: new CannonVec3() };
    this.rodPivots.set(rod, pivots);
    rod.update = (): void => {
      const { bodyA, bodyB, distance, distanceEquation } = rod;
      const { ni: along, ri: armA, rj: armB } = distanceEquation;
      bodyA.quaternion.vmult(pivots.A, armA);
      bodyB.quaternion.vmult(pivots.B, armB);
      bodyB.position.vsub(bodyA.position, along);
      along.vadd(armB, along);
      along.vsub(armA, along);
      along.normalize();
      armA.addScaledVector(distance / 2, along, armA);
      armB.addScaledVector(-distance / 2, along, armB);
    };
    return pivots;
  }
}
