/** The slot that all bodies which stand still share. */
export const FIXED_SLOT = 0;

/** A slot's numbers, all in world axes, by their offset in it. */
export const VELOCITY = 0;
export const SPIN = 3;
/** How far the centre of mass has moved in this step, and how the body has turned about it (axis times angle). */
export const SHIFT = 6;
export const TURN = 9;
/** One inverse mass to an axis, so that an axis can be locked. */
export const INVERSE_MASS = 12;
/** The symmetric inverse inertia: its diagonal xx, yy, zz, and then xy, xz, yz. */
export const INVERSE_INERTIA = 15;
export const INVERSE_PRODUCTS = 18;
export const CENTER = 21;
export const ACCELERATION = 24;
export const ANGULAR_ACCELERATION = 27;
/** Velocity and spin at the start of the pass. */
export const PREVIOUS = 30;
export const SLOT_SIZE = 36;
