import { expect } from 'vitest';
import { isWatertight, signedVolume } from './shapes.js';

export const kindsOf = (solid) => solid.repairs.map(({ kind }) => kind);

export const placeIn = (message) => /\((\S+), (\S+), (\S+)\)/.exec(message)!.slice(1).map(Number);

/** Both the solid and its mesh have the volume, within the share `error`, and the mesh is fit for a boolean. */
export function expectSolid(solid, volume, error = 1e-9, story = '') {
  const triangles = solid.toMesh();
  expect(Math.abs(solid.volume() / volume - 1), story).toBeLessThan(error);
  expect(Math.abs(signedVolume(triangles) / volume - 1), story).toBeLessThan(error);
  expect(isWatertight(triangles), story).toBe(true);
  expect(kindsOf(solid), story).not.toContain('self-crossing');
}
