import { withRoom } from '../../../math/buffers.js';

/** A storage buffer on the GPU. */
export interface DeviceBuffer {
  readonly bytes: number;
  /** Lands before every dispatch that has not been submitted yet, even an earlier one. */
  write(data: Float32Array): void;
  dispose(): void;
}

/** WGSL with an entry point `main`, whose storage buffers are bindings 0, 1, 2 and so on of group 0. */
export interface KernelSource {
  readonly name: string;
  readonly bufferCount: number;
  readonly code: string;
}

export interface Kernel {
  /** Queues x × y workgroups. */
  dispatch(buffers: readonly DeviceBuffer[], x: number, y?: number): void;
}

/** What the spectral measure needs of WebGPU. It stays within the default limits. */
export interface ComputeDevice {
  compile(source: KernelSource): Promise<Kernel>;
  createBuffer(bytes: number): DeviceBuffer;
  submit(): void;
  /** Submits, and fills `out` from the start of the buffer. Rejects if the device is lost. */
  read(buffer: DeviceBuffer, out: Float32Array): Promise<void>;
  readonly isLost: boolean;
  dispose(): void;
}

/** The invocations in a workgroup of a kernel that runs along one dimension. */
export const WORKGROUP = 64;
/** WebGPU's default limit on the workgroups along one dimension. */
export const MOST_WORKGROUPS = 65535;

export function workgroupsFor(invocations: number): number {
  return Math.ceil(invocations / WORKGROUP);
}

/** A buffer that is made on first use, and replaced by a larger one when it must be, losing its contents. */
export class GrowingBuffer {
  private buffer: DeviceBuffer | undefined;

  constructor(private readonly device: ComputeDevice) {}

  get bytes(): number {
    return this.buffer?.bytes ?? 0;
  }

  holding(floats: number): DeviceBuffer {
    if (!this.buffer || this.buffer.bytes < 4 * floats) {
      this.buffer?.dispose();
      this.buffer = this.device.createBuffer(2 ** Math.ceil(Math.log2(Math.max(4 * floats, 1024))));
    }
    return this.buffer;
  }

  dispose(): void {
    this.buffer?.dispose();
    this.buffer = undefined;
  }
}

/** A kernel's input, gathered on the CPU four floats at a time. Whole numbers go as floats too: all are below 2²⁴. */
export class Upload extends GrowingBuffer {
  /** Of vectors so far. */
  count = 0;
  private floats = new Float32Array(256);

  clear(): this {
    this.count = 0;
    return this;
  }

  push(x: number, y = 0, z = 0, w = 0): this {
    const at = 4 * this.count++;
    const floats = (this.floats = withRoom(this.floats, at + 4));
    floats[at] = x;
    floats[at + 1] = y;
    floats[at + 2] = z;
    floats[at + 3] = w;
    return this;
  }

  /** Appends the triples from `first` up to `end` of a flat array. */
  pushTriples(triples: Float64Array, first: number, end: number): this {
    for (let at = 3 * first; at < 3 * end; at += 3) this.push(triples[at], triples[at + 1], triples[at + 2]);
    return this;
  }

  send(): DeviceBuffer {
    const buffer = this.holding(4 * this.count);
    if (this.count > 0) buffer.write(this.floats.subarray(0, 4 * this.count));
    return buffer;
  }
}

/**
 * WebGPU drops a faulty submit without an error, and a read then gives stale numbers. So each result starts with a
 * stamp that only its own dispatch can have written.
 */
export class Stamps {
  private last = 0;

  next(): number {
    return (this.last = (this.last % 2 ** 23) + 1);
  }

  check(results: Float32Array, stamp: number): void {
    if (results[0] !== stamp) throw new Error('the GPU dropped a dispatch');
  }
}
