import type { Solid } from '../../csg/solid.js';
import { Complex } from '../../math/complex.js';
import { readPositive, readVector, type VectorLike } from '../../math/input.js';
import { type Point, Vec3 } from '../../math/vec3.js';
import { ballTransform, boxTransform, soupTransform } from './fourier/transforms.js';
import { TriangleSoup } from './fourier/triangle-soup.js';
import type { BodyCollider } from './proportions.js';
import { readBody } from './read-solid.js';

/** A value of F(k), in cubic metres. */
export interface FormFactor {
  re: number;
  im: number;
}

/** What F says of a solid near k = 0. */
export interface FormFactorMoments {
  volume: number;
  centerOfMass: Point;
  /** Nine numbers in kg·m², about the centre of mass. */
  inertia: number[];
}

/** Radians of phase across a solid at which F is sampled for its moments. It balances truncation against rounding. */
const MOMENT_PHASE = 2e-3;

/** F(k) = ∫ exp(i k·x) dx over the solid, for k in rad/m. A box or ball has a closed form; the rest use their mesh. */
export function formFactor(solid: Solid, k: VectorLike): FormFactor {
  const body = readBody(solid, 'solid');
  const wave = readVector(k, 'k');
  if (!body) return { re: 0, im: 0 };
  const { collider, pose } = body;
  const center = pose.apply(collider.bounds.center(new Vec3()), new Vec3());
  const { re, im } = centeredTransform(collider)(pose.rotation.applyTransposed(wave, new Vec3())).turn(
    wave.dot(center),
  );
  return { re, im };
}

/**
 * The volume, centre of mass and inertia from F(k) = V·exp(i k·c)·(1 - kᵀCk / 2 + …), where C is the covariance of the
 * solid's points. `density` is in kg/m³.
 */
export function formFactorMoments(solid: Solid, density = 1): FormFactorMoments {
  const body = readBody(solid, 'solid');
  readPositive(density, 'density');
  if (!body) return { volume: 0, centerOfMass: { x: 0, y: 0, z: 0 }, inertia: new Array(9).fill(0) };
  const { collider, pose } = body;
  const transform = centeredTransform(collider);
  const step = MOMENT_PHASE / collider.bounds.diagonal();
  const at = (direction: Vec3): Complex => transform(pose.rotation.applyTransposed(direction, new Vec3()).scale(step));

  const volume = at(new Vec3()).re;
  const axes = [new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1)];
  const offset = new Vec3(...axes.map(at).map(({ re, im }) => Math.atan2(im, re) / step));
  const center = pose.apply(collider.bounds.center(new Vec3()), new Vec3()).add(offset);

  // V·dᵀCd, from how fast |F| falls along d.
  const spread = (direction: Vec3): number => {
    const { re, im } = at(direction);
    return (2 * (volume - Math.hypot(re, im))) / step ** 2;
  };
  const alongAxes = axes.map(spread);
  const inertia = axes.flatMap((first, row) =>
    axes.map((second, column) => {
      if (row === column) return density * (alongAxes[(row + 1) % 3] + alongAxes[(row + 2) % 3]);
      return (density * (alongAxes[row] + alongAxes[column] - spread(new Vec3().sum(first, second)))) / 2;
    }),
  );
  return { volume, centerOfMass: center.toPoint(), inertia };
}

/** F in the collider's frame, with phases counted from the centre of its bounds. */
function centeredTransform(collider: BodyCollider): (k: Vec3) => Complex {
  if (collider.kind === 'box') return (k) => new Complex().set(boxTransform(collider.halfSize, k), 0);
  if (collider.kind === 'ball') return (k) => new Complex().set(ballTransform(collider.radius, k), 0);
  const soup = TriangleSoup.of(collider.mesh);
  const center = collider.bounds.center(new Vec3());
  return (k) => soupTransform(soup, center, k, new Complex());
}
