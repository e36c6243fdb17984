import type { Collider } from '../../../csg/collider.js';
import type { ShapePair } from '../../contact/shape-pair.js';
import { ContactShape, groundLevel, type Level } from './contact-shape.js';
import { TrackedPair } from './tracked-pair.js';

/** A measure's prepared shapes, which all its worlds share. */
export class ContactShapes {
  private readonly shapes = new WeakMap<Collider, ContactShape>();
  /** By the power of two that is their blur. */
  private readonly grounds = new Map<number, Level>();

  constructor(private readonly resolution: number) {}

  /** `undefined` if the band cannot resolve the pair. */
  track(pair: ShapePair): TrackedPair | undefined {
    if (pair.a.collider.kind === 'sheet' || pair.b.collider.kind === 'sheet') return undefined;
    const a = this.shapeOf(pair.a.collider);
    const b = this.shapeOf(pair.b.collider);
    const isASmall = (a?.proportions.size ?? Infinity) <= (b?.proportions.size ?? Infinity);
    const [small, large] = isASmall ? [a, b] : [b, a];
    if (!small?.isResolvedBeside(small) || large?.isResolvedBeside(small) === false) return undefined;
    return new TrackedPair(pair, isASmall, small, large, large ? undefined : this.groundFor(small.blur));
  }

  private shapeOf(collider: Collider): ContactShape | undefined {
    if (collider.kind === 'halfSpace' || collider.kind === 'sheet') return undefined;
    if (!this.shapes.has(collider)) this.shapes.set(collider, new ContactShape(collider, this.resolution));
    return this.shapes.get(collider);
  }

  private groundFor(blur: number): Level {
    const power = Math.round(Math.log2(blur));
    if (!this.grounds.has(power)) this.grounds.set(power, groundLevel(2 ** power));
    return this.grounds.get(power)!;
  }
}
