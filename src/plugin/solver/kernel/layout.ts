// A patch is a run of a manifold's springs that share a normal. Its frame is that normal and two tangents, at its centre.
// Its six freedoms are in two groups: the rise (parting and two tilts), which its springs resist; and two slips and a
// twist, which friction does. A batch is two patches of one kind, with no moving body in common, solved side by side.

/** The kinds: one rigid spring, several, or any number of soft ones. */
export const POINT = 0;
export const FACE = 1;
export const SOFT = 2;

/** What the caller writes for each batch: first words, two to a field from `BODY_A` on, one for each lane. */
export const KIND = 0;
/** The size of what the kernel keeps for it. */
export const BYTES = 1;
/** Byte addresses: of the bodies' slots, the first spring, and the slot that the springs move with. */
export const BODY_A = 2;
export const BODY_B = 4;
export const SPRING = 6;
export const CARRIER = 8;
/** Then pairs of numbers, counted from the start of the entry. They are those of the manifold. */
export const FRICTION = 3;
export const RESTITUTION = 4;
export const SINK_LIMIT = 5;
export const STIFFNESS = 6;
export const DISSIPATION = 7;
/** A rigid patch has no stiffness, and in its place the fastest that it may push an overlap out, in m/s, negated. */
export const PUSH_OUT = 6;
export const ENTRY_BYTES = 8 * 16;

// What the kernel keeps for each batch, in pairs of numbers and in world axes.

/** For A and then for B: the arm to the centre, the inverse mass along each axis, and the inverse inertia as in a slot. */
export const ARM = 0;
export const INVERSE_MASS = 3;
export const INVERSE_INERTIA = 6;
export const SIDE_SIZE = 12;
/** The normal and the two tangents. */
export const AXES = 24;
/** The friction impulses on B in this pass: along the two tangents, and about the normal. */
export const GRIP = 33;
export const GRIP_MOMENT = 35;
/** The inverse of the response of the two slips, as xx, xy, yy. */
export const STICKING_MASS = 36;
/** One mass for all directions, so that friction in a slide ends up exactly against the slip. */
export const SLIDING_MASS = 39;
export const TWIST_MASS = 40;
/** The speed of twist that unit impulses along the two tangents cause. */
export const TWIST_FROM_GRIP = 41;
/** The speeds of the two slips and of twist that a unit impulse along each freedom of the rise causes. */
export const SLIP_FROM_RISE = 43;

// Its rows follow, one for each spring.

/** The normal impulse on B in this pass, and the sum of those of the step. */
export const IMPULSE = 0;
export const TOTAL_IMPULSE = 1;
/** At the start of the step. Negative in an overlap. */
export const FIRST_GAP = 2;
/** The mass that the spring would feel alone. */
export const MASS = 3;
/** A rigid spring does not give at all while its gap is above this: 0, or −∞ if it is struck in this step. */
export const HARD_ABOVE = 4;
/** A soft spring has its rate there, in N/m. */
export const SPRING_RATE = 4;
/** Its lever against twist. */
export const GRIP_RADIUS = 5;
/** The speed at which it is to bounce, and then the impulse that does it. */
export const REBOUND = 6;
/** A lone spring has none of the rest: its levers about the tangents, and the rise's response to a unit impulse in it. */
export const LEVERS = 7;
export const RESPONSE = 9;
/** Its `Aim` in the solve under way. */
export const KEEP = 12;
export const OFFSET = 13;

export function headBytes(kind: number): number {
  return 16 * (SLIP_FROM_RISE + (kind === POINT ? 3 : 9));
}

export function rowBytes(kind: number): number {
  return 16 * (kind === POINT ? LEVERS : OFFSET + 1);
}
