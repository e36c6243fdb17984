import type { Vec3 } from '../../math/vec3.js';
import type { OverlapRegion } from './overlap-region.js';

function ballVolume(radius: number): number {
  return (4 / 3) * Math.PI * radius * radius * radius;
}

/** Fills in what follows for a region with a round footprint, once its centroid and gradient are known. */
export function finishRoundRegion(region: OverlapRegion, radius: number): void {
  // A disc of area S has a variance of S/4π along each of its axes.
  const variance = region.gradient.length() / (4 * Math.PI);
  region.spread.diagonal(variance, variance, variance);
  region.bounds.include(region.centroid).grow(radius);
}

/** The lens that ball A, at `center`, shares with ball B, at the origin. They must overlap. */
export function measureBalls(radiusA: number, center: Vec3, radiusB: number, region: OverlapRegion): void {
  const distance = center.length();
  const smaller = Math.min(radiusA, radiusB);
  if (distance <= Math.abs(radiusA - radiusB)) {
    region.volume = ballVolume(smaller);
    region.surface = 4 * Math.PI * smaller * smaller;
    if (radiusA < radiusB) region.centroid.copy(center);
  } else {
    const depth = radiusA + radiusB - distance;
    const capA = (depth * (2 * radiusB - depth)) / (2 * distance);
    const capB = depth - capA;
    const volumeA = capVolume(radiusA, capA);
    const volumeB = capVolume(radiusB, capB);
    const area = Math.PI * capA * (2 * radiusA - capA);
    region.volume = volumeA + volumeB;
    region.surface = 2 * Math.PI * (radiusA * capA + radiusB * capB);
    // The two caps stand on the same disc, so their moments about their own centres cancel.
    region.centroid.copy(center).scale(region.volume > 0 ? volumeA / region.volume : 0);
    region.gradient.copy(center).scale(-area / distance);
  }
  finishRoundRegion(region, smaller);
}

/** Of the cap that a plane cuts from a ball. */
export function capVolume(radius: number, height: number): number {
  return (Math.PI * height * height * (3 * radius - height)) / 3;
}
