import { invalidArgument } from '../../math/input.js';

/** The options of `spectral` and `gpuSpectral`. */
export interface SpectralOptions {
  /** The rule for the integral over k in tables. The default, `'lattice'`, needs fewer nodes for the same error. */
  quadrature?: 'lattice' | 'lebedev';
  /** From 0.25 to 4, by default 1. Twice as much resolves detail half as large, with eight times the nodes. */
  resolution?: number;
}

/** Checks the options and fills in their defaults. */
export function readSpectralOptions(options: SpectralOptions = {}): Required<SpectralOptions> {
  if (typeof options !== 'object' || options === null) throw invalidArgument('options', 'an object', options);
  const { quadrature = 'lattice', resolution = 1 } = options;
  if (quadrature !== 'lattice' && quadrature !== 'lebedev') {
    throw invalidArgument('quadrature', "'lattice' or 'lebedev'", quadrature);
  }
  if (typeof resolution !== 'number' || !(resolution >= 0.25 && resolution <= 4)) {
    throw invalidArgument('resolution', 'a number from 0.25 to 4, where 1 is the default', resolution);
  }
  return { quadrature, resolution };
}
