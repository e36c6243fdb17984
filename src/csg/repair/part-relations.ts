import { Aabb } from '../../math/aabb.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { SAME_VOLUME } from '../../math/tolerances.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { AxisRay } from './axis-ray.js';
import { searchMeetings, touchingDistance } from './meetings.js';
import { besideTriangle } from './self-crossing.js';
import { CROSSING, FLUSH } from './triangle-meeting.js';

export interface Shell {
  readonly mesh: TriangleMesh;
  /** Negative if it faces inward. */
  readonly volume: number;
}

/** How one shell meets another. */
interface Contact {
  how: number;
  /** Its own triangles that touch the other. */
  triangles: Set<number>;
}

/** Which shells of a closed mesh overlap, and which lie inside which. */
export class PartRelations {
  /** Pairs of shells that share a volume or an area, one of which may hold the other. */
  readonly overlaps: [number, number][] = [];
  /** For each shell, the smallest one that holds all of it, or -1. */
  readonly parents: number[];
  /** Whether some shell meets itself, and so might pass through itself. */
  meetsItself = false;
  private readonly contacts: Map<number, Contact>[];
  private readonly ray: AxisRay;
  private readonly sampled = new Map<number, number[]>();

  constructor(
    private readonly mesh: TriangleMesh,
    private readonly shells: Shell[],
  ) {
    this.ray = new AxisRay(mesh);
    this.contacts = shells.map(() => new Map<number, Contact>());
    searchMeetings(mesh, (a, b, how) => {
      if (this.shellOf(a) === this.shellOf(b)) this.meetsItself = true;
      else {
        this.record(a, this.shellOf(b), how);
        this.record(b, this.shellOf(a), how);
      }
      return this.meetsItself && shells.length === 1;
    });
    this.parents = shells.length === 1 ? [-1] : this.largestTriangles().map((triangle) => this.relate(triangle));
  }

  private shellOf(triangle: number): number {
    return this.mesh.topology.shellOfVertex[this.mesh.indices[3 * triangle]];
  }

  private record(triangle: number, other: number, how: number): void {
    const contacts = this.contacts[this.shellOf(triangle)];
    const contact = contacts.get(other) ?? { how, triangles: new Set<number>() };
    contact.how = Math.max(contact.how, how);
    if (contact.how !== CROSSING) contact.triangles.add(triangle);
    contacts.set(other, contact);
  }

  /** One of each shell: behind a large triangle is surely inside. */
  private largestTriangles(): number[] {
    const { mesh } = this;
    const largest = this.shells.map(() => ({ triangle: 0, area: -1 }));
    const corners = new Triangle();
    const normal = new Vec3();
    for (let triangle = 0; triangle < mesh.triangleCount; triangle++) {
      const area = mesh.triangle(triangle, corners).areaNormal(normal).length();
      if (area > largest[this.shellOf(triangle)].area) largest[this.shellOf(triangle)] = { triangle, area };
    }
    return largest.map(({ triangle }) => triangle);
  }

  /** Lists the overlaps of the shell that has this triangle, and returns its parent. */
  private relate(triangle: number): number {
    const shell = this.shellOf(triangle);
    const holders = new Set(this.shellsRound(triangle));
    for (const [other, { how, triangles }] of this.contacts[shell]) {
      // Shells whose edges lie in each other's faces can overlap though their triangles only touch.
      const isInOther = (touching: number): boolean => this.shellsRound(touching).includes(other);
      const touching = Array.from(triangles);
      if (how >= FLUSH || touching.some(isInOther) !== holders.has(other)) this.overlaps.push([shell, other]);
      if (!holders.has(other) || (how !== CROSSING && touching.every(isInOther) && this.fitsIn(shell, other))) continue;
      holders.delete(other);
      this.overlaps.push([shell, other]);
    }
    const sizeOf = (each: number): number => Math.abs(this.shells[each].volume);
    let parent = -1;
    for (const holder of holders) {
      const isLarger = sizeOf(holder) * (1 - SAME_VOLUME) > sizeOf(shell);
      if (!isLarger) this.overlaps.push([shell, holder]);
      else if (parent < 0 || sizeOf(holder) < sizeOf(parent)) parent = holder;
    }
    return parent;
  }

  private fitsIn(shell: number, other: number): boolean {
    const room = new Aabb().copy(this.shells[other].mesh.bounds).grow(touchingDistance(this.mesh.bounds));
    return room.encloses(this.shells[shell].mesh.bounds);
  }

  /** The other shells that hold the point just inside a triangle's own. */
  private shellsRound(triangle: number): number[] {
    const known = this.sampled.get(triangle);
    if (known) return known;
    const own = this.shellOf(triangle);
    const depth = 4 * touchingDistance(this.mesh.bounds) * Math.sign(this.shells[own].volume);
    const windings = new Map<number, number>();
    this.ray.cast(besideTriangle(this.mesh, triangle, -depth), (passed, _z, sense) => {
      windings.set(this.shellOf(passed), (windings.get(this.shellOf(passed)) ?? 0) + sense);
    });
    const shells = [...windings.keys()].filter((shell) => shell !== own && windings.get(shell) !== 0);
    this.sampled.set(triangle, shells);
    return shells;
  }
}
