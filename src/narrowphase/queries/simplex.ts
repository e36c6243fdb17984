import { Vec3 } from '../../math/vec3.js';

/** A point of one piece, a point of another, and the first minus the second. */
class Corner {
  readonly onMover = new Vec3();
  readonly onTarget = new Vec3();
  readonly offset = new Vec3();
  weight = 0;
}

/** Up to four differences of points, kept to those whose hull holds the point nearest to the origin. */
export class Simplex {
  count = 0;
  /** That point. */
  readonly nearest = new Vec3();
  private readonly corners = Array.from({ length: 4 }, () => new Corner());
  /** The best mix so far of the newest corner with the older ones: the older ones' weights. */
  private readonly weights = [0, 0, 0];
  private least = Infinity;
  private readonly edges = Array.from({ length: 3 }, () => new Vec3());
  private readonly normal = new Vec3();
  private readonly candidate = new Vec3();

  /** To be filled before `grow`. */
  get spare(): Corner {
    return this.corners[this.count];
  }

  /** Takes in the spare corner. Returns false, and changes nothing, if that gets no nearer. */
  grow(): boolean {
    const { corners, count, edges, weights, spare } = this;
    const before = (this.least = count === 0 ? Infinity : this.nearest.lengthSquared());
    for (let i = 0; i < count; i++) edges[i].difference(corners[i].offset, spare.offset);
    // Every part of the old simplex is further than its nearest point, so only those with the new corner can win.
    this.offer(this.candidate.copy(spare.offset), 0, 0, 0, 0);
    for (let i = 0; i < count; i++) {
      this.tryEdge(i);
      for (let j = 0; j < i; j++) this.tryFace(i, j);
    }
    if (count === 3) this.tryInside();
    if (this.least === before) return false;

    spare.weight = 1 - weights[0] - weights[1] - weights[2];
    this.count = 0;
    for (let i = 0; i <= count; i++) {
      const corner = corners[i];
      if (i < count) corner.weight = weights[i];
      if (i < count && corner.weight === 0) continue;
      corners[i] = corners[this.count];
      corners[this.count++] = corner;
    }
    return true;
  }

  /** Writes the two points whose difference is `nearest`. */
  witnesses(onMover: Vec3, onTarget: Vec3): void {
    onMover.set(0, 0, 0);
    onTarget.set(0, 0, 0);
    for (let i = 0; i < this.count; i++) {
      const corner = this.corners[i];
      onMover.addScaled(corner.onMover, corner.weight);
      onTarget.addScaled(corner.onTarget, corner.weight);
    }
  }

  private tryEdge(i: number): void {
    const edge = this.edges[i];
    const { offset } = this.spare;
    const share = -offset.dot(edge) / edge.lengthSquared();
    if (!(share > 0 && share < 1)) return;
    const point = this.candidate.copy(offset).addScaled(edge, share);
    // Projecting again keeps the direction of a point that is far nearer than the edge is long.
    this.offer(point.addScaled(edge, -point.dot(edge) / edge.lengthSquared()), i, share, i, 0);
  }

  private tryFace(i: number, j: number): void {
    const { edges, candidate } = this;
    const { offset } = this.spare;
    const normal = this.normal.cross(edges[i], edges[j]);
    const square = normal.lengthSquared();
    const first = candidate.cross(edges[j], offset).dot(normal) / square;
    const second = candidate.cross(offset, edges[i]).dot(normal) / square;
    if (!(first > 0 && second > 0 && first + second < 1)) return;
    this.offer(candidate.copy(normal).scale(offset.dot(normal) / square), i, first, j, second);
  }

  private tryInside(): void {
    const { normal, edges } = this;
    const { offset } = this.spare;
    const volume = normal.cross(edges[1], edges[2]).dot(edges[0]);
    const first = -normal.dot(offset) / volume;
    const second = -normal.cross(edges[2], edges[0]).dot(offset) / volume;
    const third = -normal.cross(edges[0], edges[1]).dot(offset) / volume;
    if (!(first > 0 && second > 0 && third > 0 && first + second + third < 1)) return;
    // A flat tetrahedron gives weights that are only rounding, so the point that they make is checked.
    const point = this.candidate.copy(offset).addScaled(edges[0], first).addScaled(edges[1], second);
    if (point.addScaled(edges[2], third).lengthSquared() > this.least / 4) return;
    if (this.offer(point.set(0, 0, 0), 0, first, 1, second)) this.weights[2] = third;
  }

  private offer(point: Vec3, i: number, first: number, j: number, second: number): boolean {
    const square = point.lengthSquared();
    if (!(square < this.least)) return false;
    this.least = square;
    this.nearest.copy(point);
    this.weights[0] = this.weights[1] = this.weights[2] = 0;
    this.weights[i] += first;
    this.weights[j] += second;
    return true;
  }
}
