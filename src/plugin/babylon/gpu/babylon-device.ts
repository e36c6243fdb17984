import { StorageBuffer } from '@babylonjs/core/Buffers/storageBuffer.js';
import { ComputeShader } from '@babylonjs/core/Compute/computeShader.js';
import '@babylonjs/core/Engines/WebGPU/Extensions/engine.computeShader.js';
import type { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import type {
  ComputeDevice,
  DeviceBuffer,
  Kernel,
  KernelSource,
} from '../../../narrowphase/spectral/gpu/compute-device.js';

/** The least that any kernel's binding may hold. */
const SMALLEST_BUFFER = 1024;

class BabylonBuffer implements DeviceBuffer {
  readonly storage: StorageBuffer;

  constructor(
    engine: WebGPUEngine,
    readonly bytes: number,
  ) {
    this.storage = new StorageBuffer(engine, bytes, undefined, 'impinge');
  }

  write(data: Float32Array): void {
    this.storage.update(data);
  }

  dispose(): void {
    this.storage.dispose();
  }
}

/** Runs kernels as the `ComputeShader`s of a WebGPU engine. */
export class BabylonDevice implements ComputeDevice {
  private hasLostContext = false;
  private readonly stopObserving: () => void;
  private frameOfLastRead = -1;

  constructor(private readonly engine: WebGPUEngine) {
    // Babylon.js may go on with a new device, but all that was baked is gone.
    const observer = engine.onContextLostObservable.add(() => (this.hasLostContext = true));
    this.stopObserving = () => observer.remove();
  }

  get isLost(): boolean {
    return this.hasLostContext || this.engine.isDisposed;
  }

  async compile({ name, bufferCount, code }: KernelSource): Promise<Kernel> {
    const bindings = Array.from({ length: bufferCount }, (_, binding) => [binding, { group: 0, binding }]);
    const options = { bindingsMapping: Object.fromEntries(bindings) };
    const shader = new ComputeShader(`impinge ${name}`, this.engine, { computeSource: code }, options);
    const bind = (buffers: readonly DeviceBuffer[]): void =>
      buffers.forEach((buffer, binding) => shader.setStorageBuffer(`${binding}`, (buffer as BabylonBuffer).storage));

    // A dispatch of no workgroups waits for the compiler and builds the pipeline, which a step could not wait for.
    const blanks = bindings.map(() => this.createBuffer(SMALLEST_BUFFER));
    try {
      bind(blanks);
      await shader.dispatchWhenReady(0, 0, 0);
      this.submit();
    } finally {
      for (const blank of blanks) blank.dispose();
    }
    return {
      dispatch(buffers, x, y = 1) {
        bind(buffers);
        if (!shader.dispatch(x, y, 1)) throw new Error(`the kernel ${name} is no longer ready`);
      },
    };
  }

  createBuffer(bytes: number): DeviceBuffer {
    return new BabylonBuffer(this.engine, bytes);
  }

  submit(): void {
    this.engine.flushFramebuffer();
  }

  async read(buffer: DeviceBuffer, out: Float32Array): Promise<void> {
    const reading = (buffer as BabylonBuffer).storage.read(0, out.byteLength, out, true);
    if (this.frameOfLastRead === this.engine.frameId) this.destroyReleasedBuffers();
    this.frameOfLastRead = this.engine.frameId;
    await reading;
    if (this.isLost) throw new Error('the WebGPU device was lost');
  }

  dispose(): void {
    this.stopObserving();
    if (this.isLost) return;
    this.submit();
    this.destroyReleasedBuffers();
  }

  /** The engine does this only at the end of a frame, and there may be no render loop. It is safe right after a submit. */
  private destroyReleasedBuffers(): void {
    this.engine._bufferManager?.destroyDeferredBuffers?.();
  }
}
