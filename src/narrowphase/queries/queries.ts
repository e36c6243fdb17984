import type { Scene } from '../../csg/navigator/scene-search.js';
import { readMaxDistance } from '../../csg/query/solid-query.js';
import { Spans } from '../../csg/query/spans.js';
import { type RayHit, writeHit, writePoint } from '../../csg/results.js';
import { Sheet } from '../../csg/shapes/polyhedron.js';
import { readSolid, type Solid } from '../../csg/solid.js';
import { readDirection, type VectorLike } from '../../math/input.js';
import { ROUNDING, SURFACE_THICKNESS } from '../../math/tolerances.js';
import { Inquiry } from './inquiry.js';

/** Narrows a query down. */
export interface QueryOptions<Body, Shape> {
  /** Nothing further than this many metres counts. */
  maxDistance?: number;
  /** Only a body whose collision group shares a bit with this counts. */
  mask?: number;
  /** Only a shape for which this is true counts. It may make queries of its own, but must not move, add or remove anything. */
  filter?: (body: Body, shape: Shape) => boolean;
}

/** A point on the surface of a body. */
export interface BodyHit<Body, Shape> extends RayHit {
  /** The body that was met. */
  body: Body;
  /** Which of its shapes. */
  shape: Shape;
}

/** A part of a ray that is inside a body. */
export interface Stretch<Body> {
  /** In metres along the ray; 0 if it starts inside. */
  enter: number;
  /** In metres along the ray, and at most `maxDistance`. */
  exit: number;
  /** The body that it is in. */
  body: Body;
}

/** What a solid shares with a body. */
export interface BodyOverlap<Body> {
  /** The body that it overlaps. */
  body: Body;
  /** In m³; 0 for a sheet, which has no inside. */
  volume: number;
}

/** @internal A scene, with what the user knows its items as. */
export interface Scenery<Body, Shape> extends Scene {
  bodyAt(item: number): Body;
  shapeAt(item: number): Shape;
  groupAt(item: number): number;
}

/** Questions about all the bodies of a scene as they are now. Lengths are in metres; directions need not be of unit length. */
export class Queries<Body, Shape> {
  /** A filter that makes a query finds the outer one's workspace taken, and gets another. */
  readonly #idle: Inquiry<Body, Shape>[] = [];
  readonly #scenery: Scenery<Body, Shape>;

  /** @internal */
  constructor(scenery: Scenery<Body, Shape>) {
    this.#scenery = scenery;
  }

  /** The first surface that a ray meets, from either side. */
  raycast(
    point: VectorLike,
    direction: VectorLike,
    options?: QueryOptions<Body, Shape>,
    out?: BodyHit<Body, Shape>,
  ): BodyHit<Body, Shape> | null {
    const inquiry = this.#open(options);
    const { search } = inquiry;
    const query = search.query.along(point, direction);
    const distance = search.firstHit(readMaxDistance(options));
    return this.#close(inquiry, distance === Infinity ? null : this.#hit(search.item, distance, query, out));
  }

  /** Every surface that a ray meets, going in or out, nearest first. */
  raycastAll(point: VectorLike, direction: VectorLike, options?: QueryOptions<Body, Shape>): BodyHit<Body, Shape>[] {
    const inquiry = this.#open(options);
    const query = inquiry.search.query.along(point, direction);
    const range = readMaxDistance(options);
    const hits: BodyHit<Body, Shape>[] = [];
    for (const { item, placed } of inquiry.search.alongRay(range)) {
      query.eachHit(placed.shape, placed.pose, range, (distance) => hits.push(this.#hit(item, distance, query)));
    }
    return this.#close(
      inquiry,
      hits.sort((a, b) => a.distance - b.distance),
    );
  }

  /** Every stretch of a ray that is inside a body, in order of entry. The shapes of one body count as their union. */
  trace(point: VectorLike, direction: VectorLike, options?: QueryOptions<Body, Shape>): Stretch<Body>[] {
    const inquiry = this.#open(options);
    const query = inquiry.search.query.along(point, direction);
    const range = readMaxDistance(options);
    const stretches: Stretch<Body>[] = [];
    const spans = new Spans();
    for (const [body, shapes] of inquiry.byBody(inquiry.search.alongRay(range))) {
      spans.clear();
      for (const { shape, pose } of shapes) query.ray(shape, pose, range).addStretches(spans);
      spans.unite(0, SURFACE_THICKNESS + ROUNDING * query.origin.length());
      for (let i = 0; i < spans.count; i++) stretches.push({ enter: spans.enter(i), exit: spans.exit(i), body });
    }
    return this.#close(
      inquiry,
      stretches.sort((a, b) => a.enter - b.enter),
    );
  }

  /** A radius about a point that is free of everything: 0 in or on a body, and never above `maxDistance`. */
  safety(point: VectorLike, options?: QueryOptions<Body, Shape>): number {
    const inquiry = this.#open(options);
    inquiry.search.query.at(point);
    return this.#close(inquiry, inquiry.search.safety(readMaxDistance(options)));
  }

  /** The nearest point of any surface. Within shapes it is on the one that the point is deepest in, at a negative distance. */
  closestPoint(
    point: VectorLike,
    options?: QueryOptions<Body, Shape>,
    out?: BodyHit<Body, Shape>,
  ): BodyHit<Body, Shape> | null {
    const inquiry = this.#open(options);
    const { search } = inquiry;
    const query = search.query.at(point);
    const distance = search.closestPoint(readMaxDistance(options));
    return this.#close(inquiry, distance === Infinity ? null : this.#hit(search.item, distance, query, out));
  }

  /** The bodies that hold a point, inside or on their surface. A sheet holds nothing. */
  locate(point: VectorLike, options?: QueryOptions<Body, Shape>): Body[] {
    const inquiry = this.#open(options);
    const query = inquiry.search.query.at(point);
    const holding = inquiry.search
      .atPoint()
      .filter(({ placed: { shape, pose } }) => !(shape instanceof Sheet) && query.classify(shape, pose) !== 'outside');
    return this.#close(inquiry, [...inquiry.byBody(holding).keys()]);
  }

  /**
   * The first hit of a solid that moves from where it is, without turning. `distance` is its travel, 0 if it starts in
   * an overlap; `point` and `normal` are on the body. Sliding along a surface or leaving it is no hit.
   */
  sweep(
    solid: Solid,
    direction: VectorLike,
    options?: QueryOptions<Body, Shape>,
    out?: BodyHit<Body, Shape>,
  ): BodyHit<Body, Shape> | null {
    const inquiry = this.#open(options);
    const heading = readDirection(direction, 'direction');
    const found = inquiry.solids.sweep(readSolid(solid, 'solid'), heading, readMaxDistance(options));
    return this.#close(inquiry, found ? this.#hit(found.item, found.touch.distance, found.touch, out) : null);
  }

  /** The bodies that a solid overlaps, largest volume first. Touching is not overlapping. */
  overlapping(solid: Solid, options?: QueryOptions<Body, Shape>): BodyOverlap<Body>[] {
    const inquiry = this.#open(options);
    const { solids } = inquiry;
    const overlaps: BodyOverlap<Body>[] = [];
    for (const [body, shapes] of inquiry.byBody(solids.near(readSolid(solid, 'solid')))) {
      const volume = solids.sharedVolume(solid, shapes);
      if (volume !== undefined) overlaps.push({ body, volume });
    }
    return this.#close(
      inquiry,
      overlaps.sort((a, b) => b.volume - a.volume),
    );
  }

  /** A query that throws does not give its workspace back, and the next one makes another. */
  #open(options: QueryOptions<Body, Shape> | undefined): Inquiry<Body, Shape> {
    return (this.#idle.pop() ?? new Inquiry(this.#scenery)).narrowTo(options);
  }

  #close<Result>(inquiry: Inquiry<Body, Shape>, result: Result): Result {
    this.#idle.push(inquiry.narrowTo(undefined));
    return result;
  }

  #hit(
    item: number,
    distance: number,
    { point, normal }: Pick<RayHit, 'point' | 'normal'>,
    out?: BodyHit<Body, Shape>,
  ): BodyHit<Body, Shape> {
    const body = this.#scenery.bodyAt(item);
    const shape = this.#scenery.shapeAt(item);
    if (!out) return { distance, point: writePoint(point), normal: writePoint(normal), body, shape };
    out.body = body;
    out.shape = shape;
    return writeHit(distance, point, normal, out);
  }
}
