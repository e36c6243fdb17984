import type { Pool } from '../../math/buffers.js';
import type { Accelerator } from './accelerator.js';
import { ContactShapes } from './contact/contact-shapes.js';
import type { Reading } from './contact/reading.js';
import type { ContactServices } from './contact/spectral-batch.js';
import { CpuTables } from './cpu/cpu-tables.js';
import { CpuTiles } from './cpu/cpu-tiles.js';
import type { SpectralStats } from './spectral.js';
import type { Product } from './table/product.js';

/** Where a measure takes its products: on the GPU for as long as there is one, and else on the CPU. */
export class Backends implements ContactServices {
  shapes: ContactShapes;
  /** The most nodes of any product since this was reset. */
  nodes = 0;
  private cpuEntries = 0;
  private readonly tables = new CpuTables();
  private readonly tiles = new CpuTiles();

  constructor(
    private readonly resolution: number,
    private readonly accelerator: Accelerator | undefined,
  ) {
    this.shapes = new ContactShapes(resolution);
  }

  get gpu(): Accelerator | undefined {
    return this.accelerator?.isAvailable ? this.accelerator : undefined;
  }

  async multiply(product: Product): Promise<ArrayLike<number>> {
    this.nodes = Math.max(this.nodes, product.quadrature.length / 4);
    const fromGpu = await this.gpu?.multiply(product);
    if (fromGpu) return fromGpu;
    this.cpuEntries += product.pairs.length / 2;
    return this.tables.multiply(product);
  }

  readOnCpu(readings: Pool<Reading>): void {
    this.cpuEntries += readings.count;
    this.tiles.read(readings);
  }

  stats(): SpectralStats {
    const { tables, tiles, accelerator, nodes, cpuEntries } = this;
    return {
      nodes,
      bakes: tables.spectra.additions + tiles.baked.additions + (accelerator?.bakes ?? 0),
      cpuEntries,
      gpuEntries: accelerator?.entries ?? 0,
      cpuBytes: tables.spectra.bytes + tiles.baked.bytes,
      gpuBytes: this.gpu?.bytes ?? 0,
    };
  }

  dispose(): void {
    this.accelerator?.dispose();
    this.tables.spectra.clear();
    this.tiles.baked.clear();
    this.shapes = new ContactShapes(this.resolution);
  }
}
