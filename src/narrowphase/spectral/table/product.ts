import type { Pose } from '../../../math/pose.js';
import type { Vec3 } from '../../../math/vec3.js';
import type { Quadrature } from './quadrature.js';
import type { Spectrum } from './spectrum.js';

/** Where a column gets F from, for a shape about the origin. */
export type Form =
  Spectrum | { readonly kind: 'box'; readonly halfSize: Vec3 } | { readonly kind: 'ball'; readonly radius: number };

/** A column of J: the form factor of a posed shape, or its rate of change as the shape moves. */
export interface Column {
  readonly form: Form;
  /** Its position is counted from a point near all the columns, so that phases stay small enough for f32. */
  readonly pose: Pose;
  /** For a rate: the shape's velocity, and its angular velocity about its own centre. */
  readonly motion?: { readonly shift: Vec3; readonly turn: Vec3 };
}

/** The wanted entries of JᵀDJ. */
export interface Product {
  readonly quadrature: Quadrature;
  readonly columns: readonly Column[];
  /** Two columns to an entry. */
  readonly pairs: Uint32Array;
}

/** Gives one number to a pair. */
export type Multiply = (product: Product) => Promise<ArrayLike<number>>;

/** Radians to either side, for the central difference that gives F's rate of change under a turn. */
export const TURN_STEP = 1 / 256;

/** The most that the spectra of one product take, and that a backend keeps. */
export const SPECTRUM_BUDGET = 32 * 2 ** 20;
