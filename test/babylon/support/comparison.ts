import type { Stage } from './stage.js';

/**
 * User code that is run on both plugins. Each number in what it returns must agree within `tolerance` (metres, m/s,
 * radians or a share, as it is); anything else must be equal.
 */
export type Comparison = [tolerance: number, play: (stage: Stage) => Record<string, unknown>];

/** Flattens vectors and lists into named numbers. A quaternion becomes where it takes two axes, since -q is q. */
export function flatten(outcome, name = '', flat: Record<string, unknown> = {}) {
  if (outcome?.getClassName?.() === 'Quaternion') {
    const { x, y, z, w } = outcome;
    const right = [1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)];
    flatten({ right, up: [2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)] }, name, flat);
  } else if (outcome?.asArray) flatten({ x: outcome.x, y: outcome.y, z: outcome.z }, name, flat);
  else if (typeof outcome !== 'object' || outcome === null) flat[name] = outcome;
  else for (const [key, value] of Object.entries(outcome)) flatten(value, name ? `${name}.${key}` : key, flat);
  return flat;
}

export const at = ({ transformNode }) => transformNode.computeWorldMatrix(true).getTranslation();
export const facing = ({ transformNode }) => transformNode.rotationQuaternion.clone();
