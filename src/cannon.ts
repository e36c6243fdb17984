export type { CarveOptions, CarveResult, FillResult, FractureOptions } from './plugin/cannon/carving/options.js';
export type { Contact } from './plugin/cannon/contact-report.js';
export { createBody, type SolidBodyOptions } from './plugin/cannon/create-body.js';
export type { Fluid, FluidOptions } from './plugin/cannon/fluids.js';
export type { Compliance } from './plugin/cannon/materials.js';
export { attach, type AttachOptions, type CannonPlugin } from './plugin/cannon/plugin.js';
export { SolidShape } from './plugin/cannon/solid-shape.js';
export type { StepStats, StepTimes } from './plugin/cannon/stats.js';
export type { WorldNavigator } from './plugin/cannon/world-navigator.js';
