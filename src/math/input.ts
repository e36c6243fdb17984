import { ImpingeError } from './errors.js';
import type { Quaternion } from './mat3.js';
import { type Point, Vec3 } from './vec3.js';

/** A point or direction: `[x, y, z]` or `{ x, y, z }`, so the vectors of cannon-es and Babylon.js work too. */
export type VectorLike = ArrayLike<number> | Readonly<Point>;

/** A rotation: `[x, y, z, w]` or `{ x, y, z, w }`. It need not be of unit length. */
export type QuaternionLike = ArrayLike<number> | Readonly<Quaternion>;

/** The error for an argument `name` that should have been `expected`. */
export function invalidArgument(name: string, expected: string, value: unknown): ImpingeError {
  return new ImpingeError('INVALID_ARGUMENT', `${name} must be ${expected}, but it is ${describe(value)}.`);
}

export function readOptions<Options>(options: Options, name: string): Options {
  if (typeof options !== 'object' || options === null) throw invalidArgument(name, 'an object', options);
  return options;
}

export function readFinite(value: unknown, name: string): number {
  if (!isFiniteNumber(value)) throw invalidArgument(name, 'a finite number', value);
  return value;
}

export function readPositive(value: unknown, name: string): number {
  if (!isFiniteNumber(value) || value <= 0) throw invalidArgument(name, 'a finite number above 0', value);
  return value;
}

export function readNonNegative(value: unknown, name: string): number {
  if (!isFiniteNumber(value) || value < 0) throw invalidArgument(name, 'a finite number, 0 or more', value);
  return value;
}

export function readInteger(value: unknown, name: string, least: number, most: number): number {
  if (!isFiniteNumber(value) || !Number.isInteger(value) || value < least || value > most) {
    throw invalidArgument(name, `a whole number from ${least} to ${most}`, value);
  }
  return value;
}

export function readVector(value: VectorLike, name: string, out = new Vec3()): Vec3 {
  if (typeof value === 'object' && value !== null) {
    const isList = 'length' in value && value.length === 3;
    const x = isList ? value[0] : (value as Point).x;
    const y = isList ? value[1] : (value as Point).y;
    const z = isList ? value[2] : (value as Point).z;
    if (isFiniteNumber(x) && isFiniteNumber(y) && isFiniteNumber(z)) return out.set(x, y, z);
  }
  throw invalidArgument(name, 'three finite numbers, as [x, y, z] or { x, y, z }', value);
}

/** Returns the direction at unit length. */
export function readDirection(value: VectorLike, name: string, out = new Vec3()): Vec3 {
  const { x, y, z } = readVector(value, name, out);
  const squaredLength = x * x + y * y + z * z;
  if (squaredLength > 0.25 && squaredLength < 4) return out.scale(1 / Math.sqrt(squaredLength));
  const largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  if (largest === 0) throw invalidArgument(name, 'a direction that is not zero', value);
  // Dividing first keeps the square of a very long or very short vector in range.
  return out.set(x / largest, y / largest, z / largest).normalize();
}

/** Returns the quaternion at unit length. */
export function readQuaternion(value: QuaternionLike, name: string): Quaternion {
  if (typeof value === 'object' && value !== null) {
    const named = value as Quaternion;
    const parts = 'length' in value && value.length === 4 ? Array.from(value) : [named.x, named.y, named.z, named.w];
    const [x, y, z, w] = parts;
    const length = Math.sqrt(x * x + y * y + z * z + w * w);
    if (parts.every(isFiniteNumber) && length > 0 && length < Infinity) {
      return { x: x / length, y: y / length, z: z / length, w: w / length };
    }
  }
  throw invalidArgument(name, 'four finite numbers, not all zero, as [x, y, z, w] or { x, y, z, w }', value);
}

function isFiniteNumber(value: unknown): value is number {
  return Number.isFinite(value);
}

function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const list = value as ArrayLike<unknown>;
    return list.length <= 4 ? `[${Array.from(list, String).join(', ')}]` : `a list of ${list.length}`;
  }
  const fields = ['x', 'y', 'z', 'w'].filter((key) => key in value);
  if (fields.length === 0) return 'an object of another kind';
  return `{ ${fields.map((key) => `${key}: ${String(Reflect.get(value, key))}`).join(', ')} }`;
}
