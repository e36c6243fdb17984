import type { Body } from 'cannon-es';
import type { ShapeIndex } from '../../cannon/shape-index.js';

/**
 * The world's index as Babylon's bodies use it. They announce their changes, as bodies of cannon-es do not, so a query
 * need not look through all of them first.
 */
export class BodyIndex {
  private hasChanges = true;

  constructor(private readonly index: ShapeIndex) {}

  /** Ready for a query. */
  current(): ShapeIndex {
    if (this.hasChanges) this.index.scan();
    this.hasChanges = false;
    this.index.catchUp();
    return this.index;
  }

  /** A body has come, gone, been moved or changed its shape. */
  noteChange(): void {
    this.hasChanges = true;
  }

  noteMass(body: Body): void {
    this.noteChange();
    this.index.linkOf(body)?.updateInertia();
  }

  hasStepped(body: Body): boolean {
    return (this.index.linkOf(body)?.firstStep ?? Infinity) < this.index.step;
  }

  /** Has the next step wake what lies beside the body. */
  disturb(body: Body): void {
    if (this.hasStepped(body)) this.index.disturb(this.index.linkOf(body)!);
  }
}
