// The global IMPINGE of the script-tag build.
export * from './index.js';
export * from './cannon.js';
export * from './babylon.js';

// cannon-es has no script-tag build of its own, and a world must come from the same copy as its bodies.
export * as CANNON from 'cannon-es';
