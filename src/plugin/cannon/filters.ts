import { type Body, Shape } from 'cannon-es';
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

/** A hash of all that decides what a body stops. */
export function filterKeyOf(body: Body): number {
  let key = mixFilter(+body.isTrigger, body);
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

function responds({ body, shape }: Proxy): boolean {
  return body.collisionResponse && shape.collisionResponse && !body.isTrigger;
}
