import { withRoom } from '../../math/buffers.js';

/**
 * A stack of stretches of a line, each from where it enters a shape to where it leaves. A shape pushes its own in
 * order, and a boolean then combines the top of the stack in place.
 */
export class Spans {
  count = 0;
  /** Set by a shape when the line runs along a face or through an edge, where stretches alone cannot be trusted. */
  isDoubtful = false;
  private ends = new Float64Array(32);

  clear(): void {
    this.count = 0;
    this.isDoubtful = false;
  }

  enter(span: number): number {
    return this.ends[2 * span];
  }

  exit(span: number): number {
    return this.ends[2 * span + 1];
  }

  /** Ends are counted through all stretches: even ones enter, and odd ones leave. */
  end(index: number): number {
    return this.ends[index];
  }

  /** Ignores a stretch that ends before it starts. */
  push(enter: number, exit: number): void {
    if (!(enter <= exit)) return;
    this.ends = withRoom(this.ends, 2 * this.count + 2);
    this.set(this.count++, enter, exit);
  }

  scaleFrom(start: number, factor: number): void {
    for (let i = 2 * start; i < 2 * this.count; i++) this.ends[i] *= factor;
  }

  /** Orders the stretches from `start` up, and joins those no more than `gap` apart. */
  unite(start: number, gap: number): void {
    if (this.count - start < 2) return;
    this.sortFrom(start);
    let last = start;
    for (let span = start + 1; span < this.count; span++) {
      if (this.enter(span) > this.exit(last) + gap) this.set(++last, this.enter(span), this.exit(span));
      else this.ends[2 * last + 1] = Math.max(this.exit(last), this.exit(span));
    }
    this.count = last + 1;
  }

  /** Replaces the ordered stretches from `start` up with the gaps between them. */
  invert(start: number): void {
    let from = -Infinity;
    for (let span = start; span < this.count; span++) {
      const exit = this.exit(span);
      this.set(span, from, this.enter(span));
      from = exit;
    }
    this.push(from, Infinity);
  }

  /** Replaces two ordered lists, which start at `first` and `second`, with what they share that is over `least` long. */
  intersect(first: number, second: number, least: number): void {
    const end = this.count;
    for (let a = first, b = second; a < second && b < end;) {
      const enter = Math.max(this.enter(a), this.enter(b));
      const exit = Math.min(this.exit(a), this.exit(b));
      if (exit - enter > least) this.push(enter, exit);
      if (this.exit(a) < this.exit(b)) a++;
      else b++;
    }
    for (let span = end; span < this.count; span++) this.set(first + span - end, this.enter(span), this.exit(span));
    this.count += first - end;
  }

  /** Every end in order, whichever kind it is. */
  sortedEnds(): Float64Array {
    return this.ends.slice(0, 2 * this.count).sort();
  }

  private set(span: number, enter: number, exit: number): void {
    this.ends[2 * span] = enter;
    this.ends[2 * span + 1] = exit;
  }

  /** Shell sort: in place, and as quick as insertion on the short, nearly ordered lists that a BVH gives. */
  private sortFrom(start: number): void {
    for (let stride = this.count - start; stride > 1;) {
      stride = stride < 16 ? 1 : Math.floor(stride / 3);
      for (let span = start + stride; span < this.count; span++) {
        const enter = this.enter(span);
        const exit = this.exit(span);
        let to = span;
        for (; to - stride >= start && this.enter(to - stride) > enter; to -= stride) {
          this.set(to, this.enter(to - stride), this.exit(to - stride));
        }
        this.set(to, enter, exit);
      }
    }
  }
}
