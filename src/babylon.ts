export { meshFromSolid } from './plugin/babylon/mesh-from-solid.js';
export { solidFromMesh, type SolidFromMeshOptions } from './plugin/babylon/solid-from-mesh.js';
export type { ImpingeMaterial } from './plugin/babylon/api/shape-methods.js';
export { type BodyContact, ImpingePlugin, type ImpingePluginOptions } from './plugin/babylon/plugin.js';
export { PhysicsShapeSolid } from './plugin/babylon/shapes/physics-shape-solid.js';
export { DebugOverlay, type DebugOverlayOptions } from './plugin/babylon/debug-overlay.js';
export { gpuSpectral } from './plugin/babylon/gpu/gpu-spectral.js';
export type { MeshCarveOptions } from './plugin/babylon/carving/mesh-carver.js';
