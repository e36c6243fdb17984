export { ImpingeError, type ImpingeErrorCode } from './math/errors.js';
export type { QuaternionLike, VectorLike } from './math/input.js';
export type { Point } from './math/vec3.js';
