import type { AbstractEngine } from '@babylonjs/core/Engines/abstractEngine.js';
import type { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { invalidArgument } from '../../../math/input.js';
import { GpuBackend } from '../../../narrowphase/spectral/gpu/gpu-backend.js';
import { readSpectralOptions, type SpectralOptions } from '../../../narrowphase/spectral/options.js';
import { SpectralMeasure } from '../../../narrowphase/spectral/spectral.js';
import { BabylonDevice } from './babylon-device.js';

/**
 * `spectral()` on the compute shaders of a `WebGPUEngine`. If the engine has no WebGPU, or loses its device later, the
 * measure warns once and carries on with the CPU; its `backend` says which is in use.
 */
export async function gpuSpectral(engine: AbstractEngine, options?: SpectralOptions): Promise<SpectralMeasure> {
  if (typeof engine?.getCaps !== 'function') throw invalidArgument('engine', 'a Babylon.js engine', engine);
  const settings = readSpectralOptions(options);
  if (engine.isWebGPU && !engine.getCaps()) {
    throw invalidArgument('engine', 'initialised (await engine.initAsync() first)', engine);
  }
  return new SpectralMeasure(settings, await createBackend(engine));
}

async function createBackend(engine: AbstractEngine): Promise<GpuBackend | undefined> {
  if (!engine.isWebGPU) return void warn('the engine is not a WebGPUEngine');
  if (engine.isDisposed) return void warn('the engine has been disposed');
  const device = new BabylonDevice(engine as WebGPUEngine);
  try {
    return await GpuBackend.create(device, warn);
  } catch (reason) {
    device.dispose();
    return void warn(reason);
  }
}

function warn(reason: unknown): void {
  const cause = reason instanceof Error ? reason.message : String(reason);
  Logger.Warn(`impinge: the spectral measure runs on the CPU, because it cannot use the GPU: ${cause}`);
}
