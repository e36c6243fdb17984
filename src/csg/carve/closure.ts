import { GOLDEN_ANGLE } from '../../math/circle.js';
import { Vec3 } from '../../math/vec3.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import { type Excerpt, rimLoops } from './patch.js';
import type { ToolBox } from './tool-box.js';

/** How many times further from the tool than the whole patch the closure's own vertices lie. */
const FAR = 4;
/** Edges that share a far vertex. More make fewer triangles, but wide ones, whose bounds hold much of the tool. */
const LONGEST_RUN = 3;
/** Directions in which the apex of a loop's cone is tried. */
const APEX_TRIES = 24;
const TETRAHEDRON_CORNERS = [1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1];
const TETRAHEDRON_FACES = [0, 1, 2, 0, 3, 1, 0, 2, 3, 1, 3, 2];

/**
 * Closes a patch without coming near the tool, so that it can stand in for the whole solid in a boolean. That needs only
 * a closed surface which is right, and wraps each point as often as the solid does, within the tool's box. Elsewhere it
 * may pass through itself.
 *
 * The rim lies outside that convex box, so its shadow, cast from a point within, does too. Each loop is carried far out
 * along its shadow and filled in there. The wrapping can then be off only by a constant, which large tetrahedra make up.
 */
export class Closure {
  /** The patch's own, then one triangle on each half-edge of its rim in order, then the rest. */
  private readonly indices: number[];
  private readonly points: Vec3[];
  private readonly reach: number;

  /** `probe` is in the box, and in no face's plane: manifold-3d would take a shadow in that plane for part of the face. */
  constructor(
    private readonly patch: Excerpt,
    private readonly box: ToolBox,
    private readonly probe: Vec3,
  ) {
    const { positions, indices, vertexCount } = patch.mesh;
    this.points = Array.from({ length: vertexCount }, (_, vertex) => new Vec3().load(positions, vertex));
    this.indices = Array.from(indices).concat(new Array<number>(3 * patch.rim.length).fill(0));
    const furthest = this.points.reduce((most, point) => Math.max(most, point.distanceSquared(box.center)), 0);
    this.reach = FAR * Math.max(Math.sqrt(furthest), box.radius);
  }

  /** `winding` is how often the solid wraps the probe. Null if some loop has no cone clear of the box. */
  close(winding: number): TriangleMesh | null {
    if (!rimLoops(this.patch).every((loop) => this.fillLoop(this.addSkirt(loop)))) return null;
    const missing = winding - this.windingAtProbe();
    for (let i = 0; i < Math.abs(missing); i++) this.addTetrahedron(Math.sign(missing) * this.reach * (1 + i / 8));
    const positions = new Float64Array(3 * this.points.length);
    this.points.forEach((point, vertex) => point.store(positions, vertex));
    return new TriangleMesh(positions, new Uint32Array(this.indices));
  }

  /** Returns the far loop. Edges in a row share a far vertex for as long as that keeps clear of the box. */
  private addSkirt(loop: number[]): number[] {
    const { points, indices, box } = this;
    const longestRun = Math.min(Math.floor(loop.length / 3), LONGEST_RUN);
    const farLoop: number[] = [];
    const starts: number[] = [];
    let run = longestRun;
    loop.forEach((tail, i) => {
      const head = loop[(i + 1) % loop.length];
      const far = points[points.length - 1];
      const isClear =
        run++ < longestRun &&
        !box.meets(points[head], points[tail], far) &&
        !box.meets(points[head], far, this.shadowOf(points[head]));
      if (!isClear) {
        farLoop.push(points.push(this.shadowOf(points[tail])) - 1);
        starts.push(tail);
        run = 1;
      }
      const at = this.patch.mesh.indices.length + 3 * tail;
      [indices[at], indices[at + 1], indices[at + 2]] = [head, tail, points.length - 1];
    });
    starts.forEach((start, i) => indices.push(start, farLoop.at(i - 1)!, farLoop[i]));
    return farLoop;
  }

  /** The boolean tests a triangle against all of the tool that its bounds hold, so those that hold none come first. */
  private fillLoop(loop: number[]): boolean {
    const { points, box } = this;
    this.clipEars(loop, (a, b, c) => (this.sidesOf(a) & this.sidesOf(b) & this.sidesOf(c)) !== 0);
    this.clipEars(loop, (a, b, c) => !box.meets(points[a], points[b], points[c]));
    return loop.length < 3 || this.addCone(loop);
  }

  private clipEars(loop: number[], isClear: (a: number, b: number, c: number) => boolean): void {
    for (let i = 0, misses = 0; loop.length >= 3 && misses < loop.length; i = (i + 1) % loop.length) {
      const [before, ear, after] = [loop.at(i - 1)!, loop[i], loop[(i + 1) % loop.length]];
      misses++;
      if (!isClear(before, ear, after)) continue;
      this.indices.push(after, ear, before);
      loop.splice(i, 1);
      misses = 0;
    }
  }

  /** A bit for each side of the tool's bounds that a vertex is beyond. */
  private sidesOf(vertex: number): number {
    const { min, max } = this.box.bounds;
    const { x, y, z } = this.points[vertex];
    return (
      (x < min.x ? 1 : x > max.x ? 2 : 0) | (y < min.y ? 4 : y > max.y ? 8 : 0) | (z < min.z ? 16 : z > max.z ? 32 : 0)
    );
  }

  private addCone(loop: number[]): boolean {
    const { points, box } = this;
    for (let attempt = 0; attempt < APEX_TRIES; attempt++) {
      const height = 1 - (2 * attempt + 1) / APEX_TRIES;
      const width = Math.sqrt(1 - height * height);
      const apex = new Vec3(width * Math.cos(GOLDEN_ANGLE * attempt), height, width * Math.sin(GOLDEN_ANGLE * attempt));
      apex.scale(this.reach).add(this.probe);
      if (loop.some((vertex, i) => box.meets(points[vertex], points[loop.at(i - 1)!], apex))) continue;
      const tip = points.push(apex) - 1;
      loop.forEach((vertex, i) => this.indices.push(vertex, loop.at(i - 1)!, tip));
      return true;
    }
    return false;
  }

  /** A negative size turns it inside out. */
  private addTetrahedron(size: number): void {
    const first = this.points.length;
    const corners = new Float64Array(TETRAHEDRON_CORNERS);
    for (let i = 0; i < 4; i++) this.points.push(new Vec3().load(corners, i).scale(size).add(this.box.center));
    this.indices.push(...TETRAHEDRON_FACES.map((corner) => first + corner));
  }

  private shadowOf(point: Vec3): Vec3 {
    const { probe } = this;
    return new Vec3().difference(point, probe).normalize().scale(this.reach).add(probe);
  }

  /** The sum of the solid angles, by Van Oosterom and Strackee's formula. */
  private windingAtProbe(): number {
    const { indices, probe } = this;
    const directions = this.points.map((point) => new Vec3().difference(point, probe).normalize());
    const across = new Vec3();
    let angle = 0;
    for (let corner = 0; corner < indices.length; corner += 3) {
      const a = directions[indices[corner]];
      const b = directions[indices[corner + 1]];
      const c = directions[indices[corner + 2]];
      angle += Math.atan2(across.cross(b, c).dot(a), 1 + a.dot(b) + b.dot(c) + c.dot(a));
    }
    return Math.round(angle / (2 * Math.PI));
  }
}
