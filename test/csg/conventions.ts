import { box, Solid } from '../../src/index.js';
import { seeded } from '../support/random.js';
import { pick, PRIMITIVES, randomPrimitive, randomTree } from './specimens.js';
import { along, dot, lengthOf, listOf, unit } from './vectors.js';

/** Metres beyond which the twin's level is sure of a point. */
const SURE = 1e-7;
const MOST_STEPS = 200;
/** Metres within which a mesh of 32 segments may be on the wrong side of its curve, at the sizes that are drawn. */
const FACET_ERROR = 0.15;
const KINDS = Object.keys(PRIMITIVES);

/** Even seeds are on the grid. Every fourth pair of seeds is a lone primitive, each kind in turn. */
export function specimenOf(seed) {
  const random = seeded(seed);
  const isOnGrid = seed % 2 === 0;
  const specimen =
    seed % 8 < 2
      ? randomPrimitive(random, isOnGrid, KINDS[(seed >> 3) % KINDS.length])
      : randomTree(random, isOnGrid, 1 + ((seed >> 3) % 3));
  return { ...specimen, random, isOnGrid };
}

/** Checks one seed's solid along `rayCount` rays. Returns how many queries that took, and the rules that were broken. */
export function checkSeed(seed, rayCount, specimen = specimenOf(seed)) {
  const checker = new Checker(specimen);
  checker.checkMesh();
  const { random, isOnGrid } = specimen;
  for (let ray = 0; ray < rayCount; ray++) {
    // Rays of the grid run in faces and along edges, touch curves, and start on all of them.
    const isSpecial = isOnGrid && ray % 2 === 0;
    const point = random.point(1.5).map((part) => (isSpecial ? Math.round(4 * part) / 4 : part));
    const special = () => [0, 1, 2].map(() => pick(random, [-1, 0, 0, 0, 1]));
    let direction = isSpecial ? special() : random.direction();
    while (lengthOf(direction) === 0) direction = special();
    checker.checkPoint(point);
    checker.checkRay(point, unit(direction), isSpecial);
  }
  return { queries: checker.queries, violations: checker.violations.map((text) => `seed ${seed}: ${text}`) };
}

class Checker {
  queries = 0;
  violations: string[] = [];
  specimen;
  triangles;
  bounds;

  constructor(specimen) {
    this.specimen = specimen;
    this.bounds = specimen.solid.bounds();
  }

  ask(query, ...parameters) {
    this.queries++;
    return this.specimen.solid[query](...parameters);
  }

  require(isKept, rule, ...facts) {
    if (!isKept) this.violations.push(`${rule}: ${JSON.stringify(facts)}`);
    return isKept;
  }

  checkMesh() {
    const { solid } = this.specimen;
    const { positions, indices } = solid.intersect(box({ size: [40, 40, 40] })).toMesh();
    const balance = new Map();
    indices.forEach((from, corner) => {
      const to = indices[corner % 3 === 2 ? corner - 2 : corner + 1];
      const edge = Math.min(from, to) * 2 ** 26 + Math.max(from, to);
      balance.set(edge, (balance.get(edge) ?? 0) + Math.sign(to - from));
    });
    this.require(
      [...balance.values()].every((count) => count === 0),
      'the mesh is watertight',
    );
    this.triangles = { positions, indices };
    const text = JSON.stringify(solid);
    this.require(JSON.stringify(Solid.fromJSON(text)) === text, 'saving loses nothing');
  }

  checkPoint(point) {
    const { level, geant4, random } = this.specimen;
    const place = this.ask('inside', point);
    const safeties = [this.ask('safetyFromOutside', point), this.ask('safetyFromInside', point)];
    const sign = { inside: -1, surface: 0, outside: 1 }[place];
    const safety = Math.max(...safeties);
    this.require(Math.abs(level(point)) < SURE || Math.sign(level(point)) === sign, 'the twin agrees', point, place);
    this.require(
      safeties[0] > 0 === sign > 0 && safeties[1] > 0 === sign < 0,
      'a safety is positive on its own side only',
      point,
      place,
      safeties,
    );
    if (sign === 0) return;
    this.require(
      safety >= Math.abs(geant4(point)) - SURE,
      "a safety is no looser than Geant4's",
      point,
      safety,
      geant4(point),
    );
    for (let i = 0; i < 3 && safety < Infinity; i++) {
      const direction = random.direction();
      const hit = this.ask('raycast', point, direction);
      this.require(
        !hit || hit.distance >= safety - SURE,
        'the safety ball holds no surface',
        point,
        direction,
        safety,
        hit,
      );
      // On a buried face the twin knows nothing, and the safety may be tiny, so its surroundings are looked at.
      const near = along(point, direction, Math.max(safety, Math.abs(level(point)) < 1e-12 ? 1e-5 : 0) * random.next());
      this.require(sign * level(near) > -SURE, 'the safety ball is all on one side', point, near, safety);
    }
    if (safety > FACET_ERROR && random.next() < 0.1) {
      this.require(Math.round(windingOf(this.triangles, point)) === +(sign < 0), 'the mesh agrees', point, place);
    }
    if (!Number.isFinite(this.specimen.solid.volume())) return;
    const closest = this.ask('closestPoint', point);
    this.require(
      sign * closest.distance >= safety - FACET_ERROR,
      'the closest point is beyond the safety',
      point,
      closest,
      safety,
    );
  }

  checkRay(origin, direction, isSpecial) {
    const start = this.ask('inside', origin);
    const [toIn, toOut] = ['distanceToIn', 'distanceToOut'].map((query) => this.ask(query, origin, direction));
    const facts = [origin, direction, start, toIn, toOut];
    if (!this.require((toIn === 0) !== (toOut === 0), 'a ray starts either in or out', ...facts)) return;
    this.require(start === 'surface' || (start === 'inside') === (toIn === 0), 'the wrong side gives 0', ...facts);
    const first = this.ask('raycast', origin, direction)?.distance ?? Infinity;
    const ahead = Math.max(toIn, toOut);
    const isSameHit = start === 'surface' || first === ahead || Math.abs(first - ahead) < SURE;
    this.require(isSameHit, 'raycast meets the same surface', ...facts, first);

    let point = origin;
    let isInside = toIn === 0;
    for (let step = 0, distance = ahead; this.require(step < MOST_STEPS, 'a ray ends', ...facts); step++) {
      if (!this.checkStretch(point, direction, distance, isInside) || distance > 1000) return;
      const from = point;
      point = along(point, direction, distance);
      isInside = !isInside;
      if (!this.checkCrossing(from, point, direction, isInside, isSpecial)) return;
      const [same, other] = isInside ? ['distanceToIn', 'distanceToOut'] : ['distanceToOut', 'distanceToIn'];
      distance = this.ask(other, point, direction);
      const isAlternating = distance > 0 && this.ask(same, point, direction) === 0;
      if (!this.require(isAlternating, 'in and out alternate', from, direction, point, isInside, distance)) return;
    }
  }

  checkStretch(from, direction, distance, isInside) {
    const { level, random } = this.specimen;
    return [0, 1, 2, 3].every((quarter) => {
      const point = along(from, direction, (Math.min(distance, 6) * (quarter + random.next())) / 4);
      const isRight = isInside ? level(point) < SURE : level(point) > -SURE;
      const isKept = isRight && (quarter > 0 || this.ask('inside', point) !== (isInside ? 'outside' : 'inside'));
      return this.require(isKept, 'no crossing is skipped', from, direction, distance, isInside, point);
    });
  }

  checkCrossing(from, point, direction, isEntering, isSpecial) {
    const { level } = this.specimen;
    const isOnSurface = this.ask('inside', point) === 'surface' && Math.abs(level(point)) < SURE;
    if (!this.require(isOnSurface, 'a step lands on the surface', from, direction, point, isEntering)) return false;
    const { min, max } = this.bounds;
    const isWithin = point.every((part, i) => part >= listOf(min)[i] - SURE && part <= listOf(max)[i] + SURE);
    this.require(isWithin, 'the bounds hold the surface', point, this.bounds);
    const normal = this.ask('normal', point);
    this.require(Math.abs(lengthOf(normal) - 1) < 1e-12, 'a normal is of unit length', point, normal);
    if (isSpecial) return true;
    // Only the ray's own stretches are known to be free of other surfaces, so the normal is judged by them.
    const pointsOut = dot(normal, direction) < 0 === isEntering;
    return this.require(pointsOut, 'a normal points out', from, direction, point, normal, isEntering);
  }
}

/** By the solid angles of all triangles. */
function windingOf({ positions, indices }, [x, y, z]) {
  let sum = 0;
  const corner = (i) => [positions[3 * i] - x, positions[3 * i + 1] - y, positions[3 * i + 2] - z];
  for (let at = 0; at < indices.length; at += 3) {
    const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = [
      corner(indices[at]),
      corner(indices[at + 1]),
      corner(indices[at + 2]),
    ];
    const a = Math.sqrt(ax * ax + ay * ay + az * az);
    const b = Math.sqrt(bx * bx + by * by + bz * bz);
    const c = Math.sqrt(cx * cx + cy * cy + cz * cz);
    const volume = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
    const dots =
      c * (ax * bx + ay * by + az * bz) + a * (bx * cx + by * cy + bz * cz) + b * (cx * ax + cy * ay + cz * az);
    sum += Math.atan2(volume, a * b * c + dots);
  }
  return sum / (2 * Math.PI);
}
