import { Complex } from '../../../math/complex.js';
import { Vec3 } from '../../../math/vec3.js';
import { BakeCache } from '../bake-cache.js';
import { ballTransform, boxTransform } from '../fourier/transforms.js';
import { type Column, type Form, type Product, SPECTRUM_BUDGET, TURN_STEP } from '../table/product.js';
import type { Spectrum } from '../table/spectrum.js';
import { Spline } from './spline.js';

/** J is made and used in strips of this many nodes, which stay in the processor's cache. */
const STRIP = 1024;

type BakedForm = Exclude<Form, Spectrum> | Spline;

/** Takes JᵀDJ on the CPU. */
export class CpuTables {
  readonly spectra = new BakeCache<Spectrum, Spline>(SPECTRUM_BUDGET);
  private readonly k = new Vec3();
  private readonly local = new Vec3();
  private readonly step = new Vec3();
  private readonly value = new Complex();
  private readonly other = new Complex();

  multiply({ quadrature, columns, pairs }: Product): Float64Array {
    this.spectra.nextRound();
    const forms = columns.map(({ form }) => this.bake(form));
    const strips = columns.map(() => new Float64Array(2 * STRIP));
    const sums = new Float64Array(pairs.length / 2);
    for (let first = 0; 4 * first < quadrature.length; first += STRIP) {
      const nodes = quadrature.subarray(4 * first, 4 * (first + STRIP));
      columns.forEach((column, index) => this.fill(column, forms[index], nodes, strips[index]));
      addProducts(strips, nodes.length / 2, pairs, sums);
    }
    return sums;
  }

  private bake(form: Form): BakedForm {
    if (form.kind !== 'spectrum') return form;
    return this.spectra.get(form) ?? this.spectra.add(form, new Spline(form), form.bytes);
  }

  /** Turning a shape by R and shifting it by t makes its form factor exp(i k·t)·F(Rᵀk). */
  private fill({ pose, motion }: Column, form: BakedForm, nodes: Float64Array, strip: Float64Array): void {
    const { k, local, step, value, other } = this;
    for (let node = 0; 4 * node < nodes.length; node++) {
      pose.rotation.applyTransposed(k.set(nodes[4 * node], nodes[4 * node + 1], nodes[4 * node + 2]), local);
      valueAt(form, local, value);
      if (motion) {
        pose.rotation.applyTransposed(step.cross(k, motion.turn), step).scale(TURN_STEP);
        value.multiply(0, k.dot(motion.shift));
        value.addScaled(valueAt(form, local.add(step), other), 1 / (2 * TURN_STEP));
        value.addScaled(valueAt(form, local.addScaled(step, -2), other), -1 / (2 * TURN_STEP));
      }
      value.turn(k.dot(pose.position)).scale(nodes[4 * node + 3]);
      strip[2 * node] = value.re;
      strip[2 * node + 1] = value.im;
    }
  }
}

function valueAt(form: BakedForm, k: Vec3, out: Complex): Complex {
  if (form instanceof Spline) return form.at(k, out);
  return out.set(form.kind === 'box' ? boxTransform(form.halfSize, k) : ballTransform(form.radius, k), 0);
}

/** Re(F·conj G) is a real dot product. Four pairs that share their first column read it once. */
function addProducts(strips: readonly Float64Array[], length: number, pairs: Uint32Array, sums: Float64Array): void {
  for (let pair = 0; pair < sums.length;) {
    let run = 1;
    while (run < 4 && pair + run < sums.length && pairs[2 * (pair + run)] === pairs[2 * pair]) run++;
    const shared = strips[pairs[2 * pair]];
    const first = strips[pairs[2 * pair + 1]];
    const second = run > 1 ? strips[pairs[2 * pair + 3]] : first;
    const third = run > 2 ? strips[pairs[2 * pair + 5]] : first;
    const fourth = run > 3 ? strips[pairs[2 * pair + 7]] : first;
    let sum1 = 0;
    let sum2 = 0;
    let sum3 = 0;
    let sum4 = 0;
    for (let at = 0; at < length; at++) {
      const value = shared[at];
      sum1 += value * first[at];
      sum2 += value * second[at];
      sum3 += value * third[at];
      sum4 += value * fourth[at];
    }
    sums[pair++] += sum1;
    if (run > 1) sums[pair++] += sum2;
    if (run > 2) sums[pair++] += sum3;
    if (run > 3) sums[pair++] += sum4;
  }
}
