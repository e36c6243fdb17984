import { withRoom } from '../../math/buffers.js';
import type { Arena, Region } from './arena.js';
import { FIXED_SLOT, SLOT_SIZE } from './body-slot.js';
import * as Layout from './kernel/layout.js';
import { GRIPS, type Manifold, SPRING_SIZE } from './manifold.js';
import { FASTEST_PUSH_OUT } from './softness.js';

const MOST_ROWS = 15;
/** A patch looks for a partner among this many of the last batches of its sort that have room. */
const LOOK_BACK = 48;
const ENTRY_WORDS = Layout.ENTRY_BYTES / 4;
const ENTRY_NUMBERS = Layout.ENTRY_BYTES / 8;

/** The batches of one sort that hold only one patch so far, in order. */
class OpenBatches {
  count = 0;
  private batches = new Int32Array(16);

  add(batch: number): void {
    if (this.count === this.batches.length) this.batches = withRoom(this.batches, this.count + 1);
    this.batches[this.count++] = batch;
  }

  /** Takes out the first that comes after `last`, or returns -1. */
  takeAfter(last: number): number {
    const { batches } = this;
    let taken = -1;
    for (let i = this.count - 1; i >= 0 && i >= this.count - LOOK_BACK && batches[i] > last; i--) {
      const later = taken;
      taken = batches[i];
      batches[i] = later;
    }
    if (taken >= 0) this.count--;
    return taken;
  }
}

/**
 * Pairs off a step's patches for the kernel. Each body meets its patches in the order in which they were added, so the
 * result is exactly that of solving them one by one.
 */
export class BatchPlan {
  count = 0;
  springCount = 0;
  hasBounce = false;
  readonly entries: Region;
  readonly heads: Region;
  private headBytes = 0;
  /** By the number of springs; the soft ones follow the rigid. */
  private readonly open = Array.from({ length: 2 * MOST_ROWS + 1 }, () => new OpenBatches());
  private lastOfSlot = new Int32Array(0);
  private slotCount = 0;

  /** The two regions must lie before the plan's own, so that they stay where they are while it grows. */
  constructor(
    arena: Arena,
    private readonly springs: Region,
    private readonly slots: Region,
  ) {
    this.entries = arena.createRegion();
    this.heads = arena.createRegion();
  }

  clear(): void {
    this.count = this.springCount = this.headBytes = this.slotCount = 0;
    this.hasBounce = false;
    for (let i = 0; i < this.open.length; i++) this.open[i].count = 0;
  }

  /** Adds a patch for each run of springs that share a normal. */
  add(manifold: Manifold, slotA: number, slotB: number): void {
    if (Math.max(slotA, slotB) >= this.slotCount) this.addSlots(Math.max(slotA, slotB) + 1);
    if (manifold.law.restitution > 0) this.hasBounce = true;
    this.springCount += manifold.count;
    for (let first = 0, end = 1; first < manifold.count; first = end++) {
      while (end < manifold.count && end - first < MOST_ROWS && manifold.areParallel(first, end)) end++;
      this.addPatch(manifold, first, end - first, slotA, slotB);
    }
  }

  /** Makes room for what the kernel keeps. */
  close(): void {
    this.heads.reserve(this.headBytes);
  }

  private addSlots(count: number): void {
    const lastOfSlot = (this.lastOfSlot = withRoom(this.lastOfSlot, count));
    while (this.slotCount < count) lastOfSlot[this.slotCount++] = -1;
  }

  private addPatch(manifold: Manifold, first: number, count: number, slotA: number, slotB: number): void {
    const { lastOfSlot } = this;
    const isSoft = manifold.law.stiffness < Infinity;
    const open = this.open[isSoft ? MOST_ROWS + count : count];
    let batch = open.takeAfter(Math.max(lastOfSlot[slotA], lastOfSlot[slotB]));
    if (batch < 0) {
      open.add((batch = this.openBatch(isSoft ? Layout.SOFT : count > 1 ? Layout.FACE : Layout.POINT, count)));
      // A patch that finds no partner runs in both lanes, with the same result.
      this.fillLane(batch, 0, manifold, first, slotA, slotB);
    }
    this.fillLane(batch, 1, manifold, first, slotA, slotB);
    lastOfSlot[slotA] = lastOfSlot[slotB] = batch;
    lastOfSlot[FIXED_SLOT] = -1;
  }

  private openBatch(kind: number, rowCount: number): number {
    const { entries } = this;
    const bytes = Layout.headBytes(kind) + rowCount * Layout.rowBytes(kind);
    entries.reserve((this.count + 1) * Layout.ENTRY_BYTES);
    entries.words[this.count * ENTRY_WORDS + Layout.KIND] = kind;
    entries.words[this.count * ENTRY_WORDS + Layout.BYTES] = bytes;
    this.headBytes += bytes;
    return this.count++;
  }

  private fillLane(batch: number, lane: number, manifold: Manifold, first: number, slotA: number, slotB: number): void {
    const { words, numbers } = this.entries;
    const word = batch * ENTRY_WORDS + lane;
    const a = (words[word + Layout.BODY_A] = this.slots.address + 8 * SLOT_SIZE * slotA);
    const b = (words[word + Layout.BODY_B] = this.slots.address + 8 * SLOT_SIZE * slotB);
    words[word + Layout.CARRIER] = manifold.ridesOnB ? b : a;
    words[word + Layout.SPRING] = this.springs.address + 8 * (manifold.start + first * SPRING_SIZE);
    const number = batch * ENTRY_NUMBERS + lane;
    numbers[number + 2 * Layout.FRICTION] = manifold.law.friction * manifold.get(first, GRIPS);
    numbers[number + 2 * Layout.RESTITUTION] = manifold.law.restitution;
    numbers[number + 2 * Layout.SINK_LIMIT] = manifold.isOnWall ? manifold.sinkLimit : Infinity;
    if (manifold.law.stiffness === Infinity) {
      numbers[number + 2 * Layout.PUSH_OUT] = -FASTEST_PUSH_OUT - (manifold.isShoved ? 2 * manifold.shoveSpeed : 0);
    } else {
      numbers[number + 2 * Layout.STIFFNESS] = manifold.law.stiffness;
      numbers[number + 2 * Layout.DISSIPATION] = manifold.law.dissipation;
    }
  }
}
