import { ImpingeError } from '../../../math/errors.js';
import { assemble } from '../simd/routine.js';
import { Batch } from './batch.js';
import { bounce, relax, relaxAgain, save } from './finish.js';
import { load } from './load.js';
import { accelerate, advance, eachSlot, repeatChange } from './move.js';
import { push } from './push.js';

/** Goes through the batches. It takes four byte addresses, the seconds of a pass and of a step, and a `Softness`. Relaxing returns 1 if there is more to do. */
export type Stage = (
  entries: number,
  entriesEnd: number,
  heads: number,
  fixedSlot: number,
  h: number,
  dt: number,
  keep: number,
  recovery: number,
) => number;
/** Goes through the bodies' slots. */
export type Move = (slots: number, slotsEnd: number, h: number) => void;

/** The solver's inner loops as WebAssembly SIMD, with a memory of their own. */
export type Kernel = Record<'load' | 'push' | 'relax' | 'relaxAgain' | 'bounce' | 'save', Stage> &
  Record<'accelerate' | 'advance' | 'advanceAndRepeat', Move> & { memory: WebAssembly.Memory };

/** The code holds no state, so all worlds share it. */
let code: WebAssembly.Module | undefined;

export function createKernel(): Kernel {
  return new WebAssembly.Instance((code ??= compile())).exports as Kernel;
}

function compile(): WebAssembly.Module {
  const bytes = assemble({
    load: Batch.stage(load),
    push: Batch.stage(push),
    relax: Batch.stage(relax),
    relaxAgain: Batch.stage(relaxAgain),
    bounce: Batch.stage(bounce),
    save: Batch.stage(save),
    accelerate: eachSlot(accelerate),
    advance: eachSlot(advance),
    advanceAndRepeat: eachSlot(advance, repeatChange),
  });
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    const advice = "A page with a Content-Security-Policy must allow 'wasm-unsafe-eval'.";
    throw new ImpingeError('UNSUPPORTED', `The solver needs WebAssembly with SIMD, and has none here. ${advice}`, {
      cause,
    });
  }
}
