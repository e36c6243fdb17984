import type { Pool } from '../../math/buffers.js';
import type { Reading } from './contact/reading.js';
import type { Product } from './table/product.js';

/** Takes products off the CPU. It never throws or rejects: what it fails to do is left to the CPU. */
export interface Accelerator {
  /** Once false, it stays false, and it may be given no more work. */
  readonly isAvailable: boolean;
  /** The memory that it holds. */
  readonly bytes: number;
  /** How many shapes and tiles it has baked, and how many entries of JᵀDJ it has taken. */
  readonly bakes: number;
  readonly entries: number;
  multiply(product: Product): Promise<ArrayLike<number> | undefined>;
  /** Makes room for a list in the coming `read`, which must follow in the same tick. False if there is none. */
  reserve(readings: Pool<Reading>): boolean;
  /** Settles the readings of all the reserved lists. False if it could not. */
  read(lists: readonly Pool<Reading>[]): Promise<boolean>;
  dispose(): void;
}
