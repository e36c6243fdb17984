export { init, type InitOptions, type ManifoldModule } from './csg/boolean/load-manifold.js';
export { box, capsule, cone, convex, cylinder, disc, halfSpace, mesh, sheet, sphere, torus } from './csg/primitives.js';
export type { Containment } from './csg/query/neighborhood.js';
export type { RepairKind } from './csg/repair/repair-log.js';
export type { Repair, Triangles } from './csg/repair/repair.js';
export type { Bounds, ClosestPoint, MassProperties, MeshData, RayHit } from './csg/results.js';
export type { SolidJSON } from './csg/save/write-solid.js';
export type {
  BoxOptions,
  CapsuleOptions,
  ConeOptions,
  ConvexOptions,
  CurvedOptions,
  CylinderOptions,
  DiscOptions,
  PlaneOptions,
  SphereOptions,
  TorusOptions,
} from './csg/shapes/read-shapes.js';
export { Solid } from './csg/solid.js';
export { ImpingeError, type ImpingeErrorCode } from './math/errors.js';
export type { QuaternionLike, VectorLike } from './math/input.js';
export type { Point } from './math/vec3.js';
export { type Overlap, overlap, similarity } from './narrowphase/exact/overlap.js';
export {
  type FormFactor,
  formFactor,
  type FormFactorMoments,
  formFactorMoments,
} from './narrowphase/spectral/form-factor.js';
export type { SpectralOptions } from './narrowphase/spectral/options.js';
export {
  type OverlapEnergy,
  type OverlapGradient,
  spectral,
  type SpectralMeasure,
  type SpectralStats,
} from './narrowphase/spectral/spectral.js';
export { Navigator } from './narrowphase/queries/navigator.js';
export type { BodyHit, BodyOverlap, Queries, QueryOptions, Stretch } from './narrowphase/queries/queries.js';
