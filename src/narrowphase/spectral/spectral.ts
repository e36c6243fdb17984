import type { PlacedCollider } from '../../csg/collider.js';
import type { Solid } from '../../csg/solid.js';
import { type Point, Vec3 } from '../../math/vec3.js';
import type { BatchMeasure } from '../contact/shape-pair.js';
import type { Accelerator } from './accelerator.js';
import { Backends } from './backends.js';
import { SpectralBatch } from './contact/spectral-batch.js';
import { readSpectralOptions, type SpectralOptions } from './options.js';
import { readTable } from './read-solid.js';
import { type Entry, multiplyGroups } from './table/entries.js';
import { TablePlanner } from './table/planner.js';
import { latticeRule, loadLebedevRule, type QuadratureRule } from './table/quadrature.js';

/** How the overlap of a table's solids changes as one of them moves. */
export interface OverlapGradient {
  /** By its translation, in m². */
  translation: Point;
  /** By its rotation vector about `center`, in m³/rad. */
  rotation: Point;
  /** Its centre of mass. */
  center: Point;
}

/** The sum of all pairs' overlaps, with a gradient for each solid. */
export interface OverlapEnergy {
  /** In m³. */
  volume: number;
  gradients: OverlapGradient[];
}

/** What a spectral measure has done so far, and what it holds. */
export interface SpectralStats {
  /** The most nodes of a quadrature in the last table. */
  nodes: number;
  /** Shapes and tiles baked. */
  bakes: number;
  /** Entries of JᵀDJ taken, in tables and contacts. */
  cpuEntries: number;
  gpuEntries: number;
  /** Baked form factors and working buffers. */
  cpuBytes: number;
  gpuBytes: number;
}

/** Overlap volumes as the product JᵀDJ of form factors. Get one from `spectral()` or `gpuSpectral(engine)`. */
export class SpectralMeasure {
  private readonly backends: Backends;
  private readonly planner: TablePlanner;
  private readonly quadrature: SpectralOptions['quadrature'];
  private rule: QuadratureRule | undefined;

  /** @internal */
  constructor({ quadrature, resolution }: Required<SpectralOptions>, gpu?: Accelerator) {
    this.backends = new Backends(resolution, gpu);
    this.planner = new TablePlanner(resolution);
    this.quadrature = quadrature;
  }

  /** Where the product is taken now. It turns to `'cpu'` if the device is lost. */
  get backend(): 'cpu' | 'webgpu' {
    return this.backends.gpu ? 'webgpu' : 'cpu';
  }

  get stats(): SpectralStats {
    return this.backends.stats();
  }

  /**
   * The overlap volumes of all pairs in m³: n × n, row-major and symmetric, with each solid's own volume on the
   * diagonal. Solids whose bounds are apart give exactly 0. One of the solids may be a half-space.
   */
  async overlapMatrix(solids: readonly Solid[]): Promise<Float64Array> {
    return this.tabulate(solids, readTable(solids, 1));
  }

  /** The same table divided by √(volume · volume): 1 for the same solid, and 0 for solids apart or empty. */
  async similarityMatrix(solids: readonly Solid[]): Promise<Float64Array> {
    const placed = readTable(solids, 0);
    const table = await this.tabulate(solids, placed);
    const count = placed.length;
    return table.map((volume, at) => {
      const [row, column] = [Math.floor(at / count), at % count];
      return volume > 0 ? volume / Math.sqrt(table[row * (count + 1)] * table[column * (count + 1)]) : 0;
    });
  }

  /** The total overlap and its gradients. Moving each solid against its gradients pulls the solids apart. */
  async overlapEnergy(solids: readonly Solid[]): Promise<OverlapEnergy> {
    const placed = readTable(solids, 1);
    const sums = placed.map((one, index) => ({
      translation: new Vec3(),
      rotation: new Vec3(),
      center: centerOf(solids[index], one),
    }));
    const lever = new Vec3();
    let total = 0;
    for (const { meeting, volume, byShift, byTurn } of await this.multiply(placed, true)) {
      if (volume <= 0) continue;
      total += volume;
      // Moving both solids together changes nothing, so the partner's gradients are the opposite.
      for (const [index, sign] of [
        [meeting.indexA, 1],
        [meeting.indexB, -1],
      ]) {
        const { translation, rotation, center } = sums[index];
        translation.addScaled(byShift, sign);
        rotation.addScaled(lever.cross(lever.difference(meeting.a.pose.position, center), byShift).add(byTurn), sign);
      }
    }
    const gradients = sums.map(({ translation, rotation, center }) => ({
      translation: translation.toPoint(),
      rotation: rotation.toPoint(),
      center: center.toPoint(),
    }));
    return { volume: total, gradients };
  }

  /** Frees what has been baked, and all GPU buffers. A world that still uses the measure carries on with the CPU. */
  dispose(): void {
    this.backends.dispose();
  }

  /** @internal */
  createBatch(): BatchMeasure {
    return new SpectralBatch(this.backends);
  }

  private async tabulate(
    solids: readonly Solid[],
    placed: readonly (PlacedCollider | undefined)[],
  ): Promise<Float64Array> {
    const count = placed.length;
    const volumes = placed.map((one, index) =>
      one?.collider.kind === 'halfSpace' ? Infinity : solids[index].volume(),
    );
    const table = new Float64Array(count * count);
    // The band blurs coincident faces, and a solid's own all coincide.
    volumes.forEach((volume, index) => (table[index * (count + 1)] = volume));
    for (const { meeting, volume } of await this.multiply(placed, false)) {
      const { indexA, indexB } = meeting;
      const possible = Math.min(Math.max(volume, 0), volumes[indexA], volumes[indexB]);
      table[indexA * count + indexB] = table[indexB * count + indexA] = possible;
    }
    return table;
  }

  private async multiply(placed: readonly (PlacedCollider | undefined)[], withRates: boolean): Promise<Entry[]> {
    const groups = this.planner.plan(placed);
    this.rule ??= this.quadrature === 'lebedev' ? await loadLebedevRule() : latticeRule;
    this.backends.nodes = 0;
    return multiplyGroups(groups, this.rule, (product) => this.backends.multiply(product), withRates);
  }
}

/** A solid's centre of mass; the origin of its frame if it has none. */
function centerOf(solid: Solid, placed: PlacedCollider | undefined): Vec3 {
  if (!placed) return new Vec3();
  return new Vec3().copy(
    placed.collider.kind === 'halfSpace' ? placed.pose.position : solid.massProperties(1).centerOfMass,
  );
}

/** The spectral measure on the CPU: for tables of overlaps, or as the `measure` of a world. */
export function spectral(options?: SpectralOptions): SpectralMeasure {
  return new SpectralMeasure(readSpectralOptions(options));
}
