import { Vec3 } from '../../../math/vec3.js';
import { BakeCache } from '../bake-cache.js';
import { type Column, type Form, type Product, SPECTRUM_BUDGET } from '../table/product.js';
import type { Spectrum } from '../table/spectrum.js';
import {
  type ComputeDevice,
  type DeviceBuffer,
  GrowingBuffer,
  type Kernel,
  MOST_WORKGROUPS,
  Stamps,
  Upload,
  WORKGROUP,
  workgroupsFor,
} from './compute-device.js';
import { BLOCK, FORM_CODES, type TableKernelName } from './table-kernels.js';

/** J is made and used in strips of nodes that fit in this many bytes. */
const MATRIX_BUDGET = 16 * 2 ** 20;
const LONGEST_STRIP = 2 ** 16;
/** Triangles to a dispatch, so that no bake runs long enough for the driver to reset the GPU. */
const TRIANGLE_RUN = 2048;
/** The tiled product is used when at least this share of the table is wanted. */
const DENSE = 0.2;

/** Takes JᵀDJ on the GPU. Spectra and J stay there, and only the wanted entries come back. */
export class GpuTables {
  readonly spectra = new BakeCache<Spectrum, DeviceBuffer>(SPECTRUM_BUDGET, (cells) => cells.dispose());
  private readonly stamps = new Stamps();
  private readonly job: Upload;
  private readonly nodes: Upload;
  /** The corners, columns or pairs of the dispatch at hand. */
  private readonly items: Upload;
  private readonly matrix: GrowingBuffer;
  private readonly sums: GrowingBuffer;

  constructor(
    private readonly device: ComputeDevice,
    private readonly kernels: Readonly<Record<TableKernelName, Kernel>>,
  ) {
    this.job = new Upload(device);
    this.nodes = new Upload(device);
    this.items = new Upload(device);
    this.matrix = new GrowingBuffer(device);
    this.sums = new GrowingBuffer(device);
  }

  get buffers(): GrowingBuffer[] {
    return [this.job, this.nodes, this.items, this.matrix, this.sums];
  }

  /** Everything is submitted before the first `await`, so calls may overlap. */
  async multiply({ quadrature, columns, pairs }: Product): Promise<Float32Array> {
    this.spectra.nextRound();
    const families = groupByCells(columns);
    for (const spectrum of families.keys()) {
      if (spectrum && !this.spectra.get(spectrum)) this.spectra.add(spectrum, this.bake(spectrum), spectrum.bytes);
    }

    const pairCount = pairs.length / 2;
    const isDense = columns.length >= BLOCK && pairCount >= DENSE * columns.length ** 2;
    const results = new Float32Array(1 + (isDense ? columns.length ** 2 : pairCount));
    const sums = this.sums.holding(results.length);
    const stamp = this.stamps.next();
    const strip = Math.min(WORKGROUP * Math.floor(MATRIX_BUDGET / (8 * WORKGROUP * columns.length)), LONGEST_STRIP);
    for (let first = 0; 4 * first < quadrature.length; first += strip) {
      const matrix = this.fill(columns, families, quadrature.subarray(4 * first, 4 * (first + strip)));
      this.job.clear().push(this.nodes.count / 2, isDense ? columns.length : pairCount, stamp, Number(first === 0));
      if (isDense)
        this.run(
          'multiplyBlocks',
          [matrix, sums],
          Math.ceil(columns.length / BLOCK),
          Math.ceil(columns.length / BLOCK),
        );
      else this.multiplyPairs(matrix, sums, pairs);
    }

    await this.device.read(sums, results);
    this.stamps.check(results, stamp);
    if (!isDense) return results.subarray(1);
    return new Float32Array(pairCount).map((_, pair) => {
      const [a, b] = [pairs[2 * pair], pairs[2 * pair + 1]];
      return results[1 + Math.min(a, b) * columns.length + Math.max(a, b)];
    });
  }

  private bake(spectrum: Spectrum): DeviceBuffer {
    const { job, nodes, items } = this;
    const { period, reach, strideY, strideZ, cellCount } = spectrum;
    nodes.clear();
    for (const { y, z, reach: lastX, first } of spectrum.lattice().rows) {
      for (let x = first === 0 ? 0 : -lastX; x <= lastX; x++) nodes.push(x, y, z, x + y * strideY + z * strideZ);
    }
    const nodeBuffer = nodes.send();
    let cells = this.device.createBuffer(spectrum.bytes);
    let spare = this.device.createBuffer(spectrum.bytes);
    const soup = spectrum.soup();
    for (let first = 0; first < soup.count; first += TRIANGLE_RUN) {
      items.clear().pushTriples(soup.corners, 3 * first, 3 * Math.min(first + TRIANGLE_RUN, soup.count));
      job.clear().push(nodes.count, items.count, spectrum.middle, period.x * period.y * period.z);
      this.run('bakeSpectrum', [nodeBuffer, items.send(), cells], workgroupsFor(nodes.count));
    }
    [1, strideY, strideZ].forEach((stride, axis) => {
      job.clear().push(cellCount, stride, 2 * reach.component(axis) + 1);
      this.run('filterSpectrum', [cells, spare], workgroupsFor(cellCount));
      [cells, spare] = [spare, cells];
    });
    spare.dispose();
    return cells;
  }

  /** Makes a strip of J, padded with nodes of no weight to whole workgroups. */
  private fill(columns: readonly Column[], families: Families, strip: Float64Array): DeviceBuffer {
    const { job, nodes, items } = this;
    nodes.clear();
    for (let at = 0; at < strip.length; at += 4) nodes.push(strip[at], strip[at + 1], strip[at + 2], strip[at + 3]);
    while (nodes.count % WORKGROUP > 0) nodes.push(0);
    const nodeBuffer = nodes.send();
    const matrix = this.matrix.holding(2 * nodes.count * columns.length);
    for (const [spectrum, numbers] of families) {
      items.clear();
      for (const number of numbers) pushColumn(items, columns[number], number);
      job.clear().push(nodes.count, spectrum?.middle, spectrum?.strideY, spectrum?.strideZ);
      // Closed forms read no cells, but the binding needs some buffer.
      const cells = spectrum ? this.spectra.get(spectrum)! : nodeBuffer;
      this.run('fillColumns', [nodeBuffer, items.send(), cells, matrix], nodes.count / WORKGROUP, numbers.length);
    }
    return matrix;
  }

  private multiplyPairs(matrix: DeviceBuffer, sums: DeviceBuffer, pairs: Uint32Array): void {
    const count = pairs.length / 2;
    const list = this.items.holding(pairs.length);
    list.write(Float32Array.from(pairs));
    this.run(
      'multiplyPairs',
      [matrix, sums, list],
      Math.min(count, MOST_WORKGROUPS),
      Math.ceil(count / MOST_WORKGROUPS),
    );
  }

  /** Submits at once, because the next dispatch's inputs would overtake this one. */
  private run(name: TableKernelName, buffers: readonly DeviceBuffer[], x: number, y = 1): void {
    this.kernels[name].dispatch([this.job.send(), ...buffers], x, y);
    this.device.submit();
  }
}

/** The numbers of the columns that read each spectrum; closed forms are under `undefined`. */
type Families = Map<Spectrum | undefined, number[]>;

function groupByCells(columns: readonly Column[]): Families {
  const families: Families = new Map();
  columns.forEach(({ form }, number) => {
    const spectrum = form.kind === 'spectrum' ? form : undefined;
    if (!families.has(spectrum)) families.set(spectrum, []);
    families.get(spectrum)!.push(number);
  });
  return families;
}

function pushColumn(items: Upload, { form, pose, motion }: Column, number: number): void {
  const { xx, xy, xz, yx, yy, yz, zx, zy, zz } = pose.rotation;
  items
    .push(xx, xy, xz, number)
    .push(yx, yy, yz, FORM_CODES[form.kind])
    .push(zx, zy, zz, motion ? 1 : 0);
  for (const vector of [pose.position, sizeOf(form), motion?.shift, motion?.turn]) {
    items.push(vector?.x ?? 0, vector?.y, vector?.z);
  }
}

function sizeOf(form: Form): Vec3 {
  if (form.kind === 'ball') return new Vec3(1, 1, 1).scale(form.radius);
  return form.kind === 'box' ? form.halfSize : form.period;
}
