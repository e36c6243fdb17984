import type { Collider } from '../../../csg/collider.js';
import type { ShapePair } from '../../contact/shape-pair.js';
import { ContactShape, groundLevel, type Level, roundBlur } from './contact-shape.js';
import { TileKeys } from './tile-keys.js';
import { TrackedPair } from './tracked-pair.js';

/** A measure's prepared shapes, which all its worlds share. */
export class ContactShapes {
  private readonly shapes = new WeakMap<Collider, ContactShape>();
  private readonly keys = new TileKeys();
  /** By their blur. */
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
    return new TrackedPair(pair, isASmall, small, large, large ? undefined : this.groundAt(roundBlur(small.blur, 1)));
  }

  private shapeOf(collider: Collider): ContactShape | undefined {
    if (collider.kind === 'halfSpace' || collider.kind === 'sheet') return undefined;
    if (!this.shapes.has(collider)) this.shapes.set(collider, new ContactShape(collider, this.resolution, this.keys));
    return this.shapes.get(collider);
  }

  private groundAt(blur: number): Level {
    if (!this.grounds.has(blur)) this.grounds.set(blur, groundLevel(blur));
    return this.grounds.get(blur)!;
  }
}
