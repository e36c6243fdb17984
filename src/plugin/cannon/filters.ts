import { Shape } from 'cannon-es';
import type { Proxy } from './proxy.js';

interface Filtered {
  collisionFilterGroup: number;
  collisionFilterMask: number;
}

export function passFilters(a: Filtered, b: Filtered): boolean {
  return (
    (a.collisionFilterGroup & b.collisionFilterMask) !== 0 && (b.collisionFilterGroup & a.collisionFilterMask) !== 0
  );
}

/** Whether two proxies may touch at all. Particles pass through each other, as fluids made of them need. */
export function mayTouch(a: Proxy, b: Proxy): boolean {
  if (!passFilters(a.body, b.body) || !passFilters(a.shape, b.shape)) return false;
  if (a.shape.type === Shape.types.PARTICLE && b.shape.type === Shape.types.PARTICLE) return false;
  return a.link.exempt.length === 0 || !a.link.exempt.includes(b.link);
}

/** Whether their touching makes a force, and not only events. */
export function mayPush(a: Proxy, b: Proxy): boolean {
  return (a.link.isDynamic || b.link.isDynamic) && responds(a) && responds(b);
}

function responds({ body, shape }: Proxy): boolean {
  return body.collisionResponse && shape.collisionResponse && !body.isTrigger;
}
