import { Aabb } from '../../math/aabb.js';
import { ImpingeError } from '../../math/errors.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { NO_TWIN, triangleOf } from '../mesh/mesh-topology.js';
import type { RepairLog } from './repair-log.js';
import { loadTriangle } from './soup.js';
import { keepPatches, type Patches, type Surface } from './surface.js';

/** Length of the mean normal above which a part faces one way. A hemisphere has 0.5 and a plane 1. */
const ONE_WAY = 0.6;
/** Share of its area that may be upright or overhang in rough terrain. */
const OVERHANG = 0.02;
/** A dome's rim stays within this share of its height from its lowest point. */
const LEVEL_RIM = 0.25;
/** Cosine of the least slope at which a dome rises from its rim (30°). */
const STEEP_RIM = 0.87;
/** Share of a model's area in sheets above which the sheets are the model, and not its trimmings. */
const MOSTLY_SHEETS = 0.4;

export function noInside(): ImpingeError {
  return new ImpingeError(
    'INVALID_ARGUMENT',
    'The mesh has no inside: it is flat, or open like a terrain or a road tile. Use sheet() for such a surface.',
  );
}

/** Drops the open parts that enclose nothing, like fins and decals. Throws if they are the model. */
export function dropSheets(
  surface: Surface,
  patches: Patches,
  log: RepairLog,
): { kept: Surface; droppedShare: number } {
  if (!surface.twins.includes(NO_TWIN)) return { kept: surface, droppedShare: 0 };
  const parts = patches.areas.map((area) => new Part(area));
  const triangle = new Triangle();
  const normal = new Vec3();
  const forEachFace = (visit: (part: Part, index: number) => void): void =>
    patches.ofTriangle.forEach((patch, index) => {
      loadTriangle(surface, index, triangle).areaNormal(normal).scale(0.5);
      visit(parts[patch], index);
    });
  forEachFace((part) => part.addFace(triangle, normal));
  forEachFace((part) => part.measureFace(triangle, normal));
  surface.twins.forEach((twin, halfEdge) => {
    if (twin !== NO_TWIN) return;
    loadTriangle(surface, triangleOf(halfEdge), triangle).areaNormal(normal).normalize();
    const part = parts[patches.ofTriangle[triangleOf(halfEdge)]];
    part.measureRim(triangle.corner(halfEdge % 3), triangle.corner((halfEdge + 1) % 3), normal);
  });

  const sheets = parts.filter((part) => part.isSheet);
  const solids = parts.filter((part) => !part.isSheet);
  if (solids.length === 0) throw noInside();
  const { bounds } = solids.reduce((largest, part) => (part.area > largest.area ? part : largest));
  const outlying = totalArea(sheets.filter((sheet) => !bounds.encloses(sheet.bounds)));
  if (outlying > MOSTLY_SHEETS * totalArea(parts)) throw noInside();
  log.add('no-volume', sheets.length);
  const isKept = parts.map((part) => !part.isSheet);
  return {
    kept: keepPatches(surface, (index) => isKept[patches.ofTriangle[index]]),
    droppedShare: totalArea(sheets) / totalArea(parts),
  };
}

function totalArea(parts: Part[]): number {
  return parts.reduce((sum, part) => sum + part.area, 0);
}

/** The shape of a patch, with heights taken along its mean normal. */
class Part {
  readonly bounds = new Aabb();
  private readonly up = new Vec3();
  private overhang = 0;
  private lowest = Infinity;
  private highest = -Infinity;
  private lowestOnRim = Infinity;
  private highestOnRim = -Infinity;
  private rimLength = 0;
  private rimFlatness = 0;

  constructor(readonly area: number) {}

  /** A surface that faces one way encloses nothing, unless it stands on its rim as a dome or a tile does. */
  get isSheet(): boolean {
    if (this.rimLength === 0) return false;
    const facesOneWay = this.up.length() > ONE_WAY || this.overhang < OVERHANG * this.area;
    // A dome that is inside out hangs from its rim.
    const rimFromEnd = Math.min(this.highestOnRim - this.lowest, this.highest - this.lowestOnRim);
    const hasLevelRim = rimFromEnd < LEVEL_RIM * (this.highest - this.lowest);
    const rimFlatness = this.rimFlatness / (this.rimLength * this.up.length());
    return facesOneWay && !(hasLevelRim && rimFlatness < STEEP_RIM);
  }

  addFace({ a, b, c }: Triangle, areaNormal: Vec3): void {
    this.bounds.include(a).include(b).include(c);
    this.up.addScaled(areaNormal, 1 / this.area);
  }

  measureFace({ a, b, c }: Triangle, areaNormal: Vec3): void {
    const area = areaNormal.length();
    if (areaNormal.dot(this.up) <= OVERHANG * area * this.up.length()) this.overhang += area;
    this.lowest = Math.min(this.lowest, this.heightOf(a), this.heightOf(b), this.heightOf(c));
    this.highest = Math.max(this.highest, this.heightOf(a), this.heightOf(b), this.heightOf(c));
  }

  measureRim(from: Vec3, to: Vec3, faceNormal: Vec3): void {
    const length = Math.sqrt(from.distanceSquared(to));
    this.rimLength += length;
    this.rimFlatness += length * faceNormal.dot(this.up);
    this.lowestOnRim = Math.min(this.lowestOnRim, this.heightOf(from));
    this.highestOnRim = Math.max(this.highestOnRim, this.heightOf(from));
  }

  private heightOf(point: Vec3): number {
    return point.heightOver(this.bounds.min, this.up);
  }
}
