import { Mat3 } from '../../../math/mat3.js';
import { Vec3 } from '../../../math/vec3.js';
import { gaussLegendre } from '../../../math/gauss-legendre.js';
import { HalfLattice, mapAxes } from '../fourier/half-lattice.js';
import type { Orbit } from './lebedev-rules.js';

/**
 * A rule for ∫ dk / (2π)³ over |k| ≤ a band, on half of the ball, since the other half is its conjugate. Four numbers to
 * a node: k in rad/m, and the square root of its weight, so that D can be shared between the two sides of JᵀDJ.
 */
export type Quadrature = Float64Array;

/** How far apart a point of one solid and a point of its partner can be, in metres. */
export interface Span {
  readonly alongAxes: Vec3;
  readonly distance: number;
}

export type QuadratureRule = (band: number, span: Span) => Quadrature;

/** A cut-off band rings, so a ghost has to stay this many of its shortest wavelengths away. */
export const CLEAR_WAVELENGTHS = 2;

/** The trapezoidal rule. It sees each solid repeated on a lattice, whose period keeps the ghosts off every partner. */
export function latticeRule(band: number, { alongAxes }: Span): Quadrature {
  const wavelength = (2 * Math.PI) / band;
  // In whole wavelengths, so that a small move keeps the rule and the table stays smooth in the poses.
  const radii = mapAxes(alongAxes, (span) => Math.round(span / wavelength + 0.1) + CLEAR_WAVELENGTHS + 0.1);
  const period = new Vec3().copy(radii).scale(wavelength);
  const cellVolume = period.x * period.y * period.z;
  const { nodes } = new HalfLattice(radii, (copies) => Math.sqrt(copies / cellVolume));
  for (let at = 0; at < nodes.length; at += 4) {
    for (let axis = 0; axis < 3; axis++) nodes[at + axis] *= (2 * Math.PI) / period.component(axis);
  }
  return nodes;
}

/** Gauss–Legendre radii times Lebedev spheres. The spheres' tables are loaded only now. */
export async function loadLebedevRule(): Promise<QuadratureRule> {
  const { LEBEDEV_RULES } = await import('./lebedev-rules.js');
  // A flat face puts its power on one line through k = 0. Turning the rule keeps its symmetry axes off the usual faces.
  const turn = new Mat3().fromQuaternion({ x: 0.21, y: 0.37, z: 0.13, w: 0.89 });
  const spheres = LEBEDEV_RULES.map(({ order, orbits }) => ({ order, points: orbits.flatMap(halfOrbit) }));

  return (band, { distance }) => {
    const nodes: number[] = [];
    const k = new Vec3();
    // exp(i k·x) has degree |k|·|x| on a sphere, and half of band·|x| along a radius, where n points give degree 2n - 1.
    for (const [share, radialWeight] of gaussLegendre(Math.ceil((band * distance) / 4) + 4)) {
      const radius = share * band;
      const { points } = spheres.find(({ order }) => order >= radius * distance + 4) ?? spheres[spheres.length - 1];
      const shellWeight = (radialWeight * band * 4 * Math.PI * radius * radius) / (2 * Math.PI) ** 3;
      for (const [x, y, z, weight] of points) {
        turn.apply(k.set(x, y, z), k).scale(radius);
        nodes.push(k.x, k.y, k.z, Math.sqrt(2 * weight * shellWeight));
      }
    }
    return Float64Array.from(nodes);
  };
}

/** One of each two opposite points of an orbit. */
function halfOrbit([a, b, c, weight]: Orbit): Orbit[] {
  const points = new Map<string, Orbit>();
  // prettier-ignore
  for (const [u, v, w] of [[a, b, c], [a, c, b], [b, a, c], [b, c, a], [c, a, b], [c, b, a]]) {
    for (let signs = 0; signs < 8; signs++) {
      const point: Orbit = [signs & 1 ? -u : u, signs & 2 ? -v : v, signs & 4 ? -w : w, weight];
      if ((point[0] || point[1] || point[2]) > 0) points.set(point.join(), point);
    }
  }
  return [...points.values()];
}
