import { type Pool, withRoom } from '../../../math/buffers.js';
import { BakeCache } from '../bake-cache.js';
import type { Reading } from '../contact/reading.js';
import {
  beadTransform,
  ENTRY_SIZE,
  octantNodes,
  type Tile,
  TILE_BUDGET,
  TILE_BYTES,
  TILE_NODES,
} from '../contact/tile.js';
import {
  type ComputeDevice,
  type DeviceBuffer,
  GrowingBuffer,
  type Kernel,
  Stamps,
  Upload,
  workgroupsFor,
} from './compute-device.js';
import type { TileKernelName } from './tile-kernels.js';

/** What one submit takes, so that its buffers stay within 4 MB each. The rest waits for a later step. */
const MOST_BEADS = 200_000;
const MOST_CORNERS = 2 ** 18;

/** Takes the entries between beads and tiles on the GPU. Baked tiles stay there, each in a slot of one buffer. */
export class GpuTiles {
  private readonly freeSlots: number[] = [];
  readonly slots = new BakeCache<object, number>(TILE_BUDGET, (slot) => this.freeSlots.push(slot));
  private slotCount = 0;
  private readonly stamps = new Stamps();
  private readonly tiles: GrowingBuffer;
  private readonly entries: GrowingBuffer;
  private readonly nodes: Upload;
  private readonly jobs: Upload;
  private readonly corners: Upload;
  private readonly beads: Upload;
  private beadCount = 0;
  /** Taken by a submit until its results are in, since several worlds may have one under way. */
  private spareResults: Float32Array | undefined;

  constructor(
    private readonly device: ComputeDevice,
    private readonly kernels: Readonly<Record<TileKernelName, Kernel>>,
  ) {
    this.tiles = new GrowingBuffer(device);
    this.entries = new GrowingBuffer(device);
    this.nodes = new Upload(device);
    this.jobs = new Upload(device);
    this.corners = new Upload(device);
    this.beads = new Upload(device);
    for (const [x, y, z] of octantNodes()) {
      const copies = 2 ** (Math.sign(x) + Math.sign(y) + Math.sign(z));
      this.nodes.push(x, y, z, copies * beadTransform(x * x + y * y + z * z));
    }
  }

  get buffers(): GrowingBuffer[] {
    return [this.tiles, this.entries, this.nodes, this.jobs, this.corners, this.beads];
  }

  /** Makes room in the coming submit for a list of readings. False if there is none. */
  reserve(readings: Pool<Reading>): boolean {
    if (this.beadCount + readings.count > MOST_BEADS) return false;
    for (let index = 0; index < readings.count; index++) {
      const { tile } = readings.at(index);
      if (this.slots.get(tile.key) === undefined && !this.queueBake(tile)) return false;
    }
    this.beadCount += readings.count;
    return true;
  }

  /** Settles lists that were just reserved, with one submit and one readback. They must not change meanwhile. */
  async read(lists: readonly Pool<Reading>[]): Promise<void> {
    const stamp = this.stamps.next();
    const floats = 1 + ENTRY_SIZE * this.beadCount;
    const results = withRoom(this.spareResults ?? new Float32Array(), floats);
    this.spareResults = undefined;
    await this.device.read(this.dispatch(lists, stamp), results.subarray(0, floats));
    this.stamps.check(results, stamp);
    let at = 1;
    for (const readings of lists) {
      for (let index = 0; index < readings.count; index++, at += ENTRY_SIZE) readings.at(index).settle(results, at);
    }
    this.spareResults = results;
  }

  private queueBake(tile: Tile): boolean {
    const { corners } = this;
    if (!this.slots.makeRoom(TILE_BYTES)) return false;
    const soup = tile.soup();
    if (corners.count + 3 * soup.count > MOST_CORNERS) return false;
    const slot = this.slots.add(tile.key, this.freeSlots.pop() ?? this.slotCount++, TILE_BYTES);
    this.jobs.push(slot, corners.count, corners.count + 3 * soup.count);
    corners.pushTriples(soup.corners, 0, 3 * soup.count);
    return true;
  }

  private dispatch(lists: readonly Pool<Reading>[], stamp: number): DeviceBuffer {
    const { kernels, jobs, corners, beads, beadCount } = this;
    const tiles = this.tiles.holding(TILE_BUDGET / 4);
    if (jobs.count > 0) {
      kernels.bakeTiles.dispatch(
        [jobs.send(), this.nodes.send(), corners.send(), tiles],
        workgroupsFor(TILE_NODES),
        jobs.count,
      );
    }

    beads.clear().push(beadCount, stamp);
    for (const readings of lists) {
      for (let index = 0; index < readings.count; index++) {
        const { angles, tile } = readings.at(index);
        beads.push(angles.x, angles.y, angles.z, 8 * this.slots.get(tile.key)! + tile.axes);
      }
    }
    const entries = this.entries.holding(1 + ENTRY_SIZE * beadCount);
    kernels.readBeads.dispatch([beads.send(), tiles, entries], workgroupsFor(beads.count));

    jobs.clear();
    corners.clear();
    this.beadCount = 0;
    this.slots.nextRound();
    return entries;
  }
}
