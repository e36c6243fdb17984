import { Body, type Shape } from 'cannon-es';
import { isMoving } from './active-bodies.js';
import type { Proxy } from './proxy.js';

interface Filtered {
  collisionFilterGroup: number;
  collisionFilterMask: number;
}

const MIXER = 0x2c1b3c6d;

export function passFilters(a: Filtered, b: Filtered): boolean {
  return (
    (a.collisionFilterGroup & b.collisionFilterMask) !== 0 && (b.collisionFilterGroup & a.collisionFilterMask) !== 0
  );
}

/** Whether two proxies may touch at all, by their traits. Particles pass through each other, as fluids of them need. */
export function mayTouch(a: Proxy, b: Proxy): boolean {
  if ((a.bodyGroup & b.bodyMask) === 0 || (b.bodyGroup & a.bodyMask) === 0) return false;
  if ((a.shapeGroup & b.shapeMask) === 0 || (b.shapeGroup & a.shapeMask) === 0) return false;
  return !(a.isParticle && b.isParticle) && !(a.hasExempt && a.link.exempt.includes(b.link));
}

/** Whether their touching makes a force, and not only events. */
export function mayPush(a: Proxy, b: Proxy): boolean {
  return (a.isDynamic || b.isDynamic) && a.responds && b.responds;
}

/** A hash of all that decides what a body stops, and of whether it is a conveyor. */
export function filterKeyOf(body: Body): number {
  let key = mixFilter(+body.isTrigger + 2 * +(body.type === Body.STATIC && isMoving(body)), body);
  for (let i = 0; i < body.shapes.length; i++) key = mixFilter(key, body.shapes[i]);
  return key;
}

function mixFilter(
  key: number,
  { collisionFilterGroup, collisionFilterMask, collisionResponse }: Body | Shape,
): number {
  const mixed =
    Math.imul(Math.imul(key ^ collisionFilterGroup, MIXER) ^ collisionFilterMask, MIXER) + +collisionResponse;
  return (mixed ^ (mixed >> 15)) & 0xfffffff;
}
