// Each scene is written once, for tests, benchmarks and demos. Those with solids need `init()` first.
export { bullet } from './bullet.js';
export { chain } from './chain.js';
export { cup, peg } from './hollows.js';
export { sleepers, withIdleCubes } from './idle.js';
export { level } from './level.js';
export { modelPile, rings } from './mesh-piles.js';
export { pile } from './pile.js';
export { seams, slope } from './sliding.js';
export { heavy, pyramid, tower } from './stacks.js';
export { play, shortfalls } from './trial.js';
export { judgeHits, judgeSafeties } from './wall-hits.js';
export { wall, wallPoints, wallRays, wallScene } from './wall.js';
