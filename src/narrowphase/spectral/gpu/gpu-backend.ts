import type { Pool } from '../../../math/buffers.js';
import type { Accelerator } from '../accelerator.js';
import type { Reading } from '../contact/reading.js';
import type { Product } from '../table/product.js';
import type { ComputeDevice, GrowingBuffer, Kernel, KernelSource } from './compute-device.js';
import { GpuTables } from './gpu-tables.js';
import { GpuTiles } from './gpu-tiles.js';
import { tableKernels } from './table-kernels.js';
import { tileKernels } from './tile-kernels.js';

/** The WGSL kernels on one device. At its first failure it reports why, frees everything and is no longer available. */
export class GpuBackend implements Accelerator {
  entries = 0;
  private isDisposed = false;

  private constructor(
    private readonly device: ComputeDevice,
    private readonly tables: GpuTables,
    private readonly tiles: GpuTiles,
    private readonly report: (reason: unknown) => void,
  ) {}

  static async create(device: ComputeDevice, report: (reason: unknown) => void): Promise<GpuBackend> {
    const [tables, tiles] = await Promise.all([compileAll(device, tableKernels()), compileAll(device, tileKernels())]);
    return new GpuBackend(device, new GpuTables(device, tables), new GpuTiles(device, tiles), report);
  }

  get isAvailable(): boolean {
    if (this.device.isLost) this.fail('the WebGPU device was lost');
    return !this.isDisposed;
  }

  get bytes(): number {
    return this.buffers.reduce((sum, buffer) => sum + buffer.bytes, this.tables.spectra.bytes);
  }

  get bakes(): number {
    return this.tables.spectra.additions + this.tiles.slots.additions;
  }

  async multiply(product: Product): Promise<Float32Array | undefined> {
    try {
      const values = await this.tables.multiply(product);
      this.entries += values.length;
      return values;
    } catch (reason) {
      return void this.fail(reason);
    }
  }

  reserve(readings: Pool<Reading>): boolean {
    return this.tiles.reserve(readings);
  }

  async read(lists: readonly Pool<Reading>[]): Promise<boolean> {
    try {
      await this.tiles.read(lists);
      for (const { count } of lists) this.entries += count;
      return true;
    } catch (reason) {
      this.fail(reason);
      return false;
    }
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.tables.spectra.clear();
    for (const buffer of this.buffers) buffer.dispose();
    this.device.dispose();
  }

  private get buffers(): GrowingBuffer[] {
    return [...this.tables.buffers, ...this.tiles.buffers];
  }

  private fail(reason: unknown): void {
    if (!this.isDisposed) this.report(reason);
    this.dispose();
  }
}

async function compileAll<Name extends string>(
  device: ComputeDevice,
  sources: Record<Name, KernelSource>,
): Promise<Record<Name, Kernel>> {
  const compiled = Object.entries<KernelSource>(sources).map(async ([name, source]) => [
    name,
    await device.compile(source),
  ]);
  return Object.fromEntries(await Promise.all(compiled));
}
