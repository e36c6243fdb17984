import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsAggregate } from '@babylonjs/core/Physics/v2/physicsAggregate.js';
import { Scene } from '@babylonjs/core/scene.js';
import '@babylonjs/core/Materials/standardMaterial.js';
import { box, init, mesh, type Solid, spectral, type SpectralOptions, sphere } from 'impinge';
import { gpuSpectral, ImpingePlugin } from 'impinge/babylon';
import { atUnitSize, bowlShapes } from '../../bench/spectral-suite.js';
import { TIME_STEP } from '../../scenes/scene.js';
import { asMesh, cube, scatter, worstDifference } from './solids.js';
import { playWith, TRIALS } from './trials.js';

/** An engine with default limits, and counts of what is asked of its device. */
async function createEngine() {
  await init();
  const engine = new WebGPUEngine(document.createElement('canvas'));
  await engine.initAsync();
  const device = Reflect.get(Object(engine), '_device');
  const counts = { submits: 0, reads: 0, largestRead: 0, liveBytes: 0 };
  const reads = new Set();
  const { submit } = device.queue;
  device.queue.submit = (commands) => (counts.submits++, submit.call(device.queue, commands));
  const { createBuffer } = device;
  device.createBuffer = (descriptor) => {
    const buffer = createBuffer.call(device, descriptor);
    const { destroy, mapAsync } = buffer;
    counts.liveBytes += buffer.size;
    buffer.destroy = () => ((counts.liveBytes -= buffer.size), destroy.call(buffer));
    buffer.mapAsync = (...range) => {
      counts.reads++;
      counts.largestRead = Math.max(counts.largestRead, buffer.size);
      const mapped = mapAsync.apply(buffer, range);
      reads.add(mapped.catch(() => {}));
      return mapped;
    };
    return buffer;
  };
  /** The gap between two frames, in which a GPU that keeps up delivers. */
  const nextFrame = async () => {
    await Promise.all(reads);
    reads.clear();
    await Reflect.get(globalThis, 'scheduler').postTask(() => {});
  };
  return { engine, device, counts, nextFrame };
}

let shared: ReturnType<typeof createEngine> | undefined;

/** One engine for all that leave it whole, since each new one compiles the kernels again. */
const start = () => (shared ??= createEngine());

const WAYS = {
  async: () => (built) => built.plugin.stepAsync(TIME_STEP),
  sync: (nextFrame) => (built) => (built.world.step(TIME_STEP), nextFrame()),
  /** No result can arrive, since the page never gets a turn. */
  starved: () => (built) => built.world.step(TIME_STEP),
};

export async function play(name, way, models, seed?) {
  const { engine, counts, nextFrame } = await start();
  const idleBytes = counts.liveBytes;
  const measure = await gpuSpectral(engine);
  counts.submits = counts.reads = counts.largestRead = 0;
  const trial = TRIALS[name](models, seed);
  const figures = await playWith(trial, measure, WAYS[way](nextFrame));
  await nextFrame();
  const result = { figures, steps: trial.steps, backend: measure.backend, ...measure.stats, ...counts };
  measure.dispose();
  const leakedBytes = counts.liveBytes - idleBytes;
  return { ...result, leakedBytes };
}

export async function compareTables(models) {
  const { engine } = await start();
  const shapes = [...models.map((model) => mesh(model)), ...bowlShapes(2)].map(atUnitSize);
  const ball = sphere({ radius: 0.5 });
  const chain = (count) =>
    scatter([shapes[0], ball], count, 0.1, 3).map((solid, index) => solid.translate([0.6 * index, 0, 0]));
  const cases: Record<string, [Solid[], SpectralOptions?]> = {
    dense: [scatter([...shapes, ball], 21, 0.25, 1)],
    sparse: [chain(20)],
    // More of J than one strip holds.
    cubes: [scatter([cube(), asMesh(cube())], 20, 0.4, 2)],
    lebedev: [scatter(shapes, 4, 0.25, 4), { quadrature: 'lebedev' }],
    tiled: [
      [
        ...scatter(shapes, 3, 0.3, 5),
        box({ size: [90, 1, 90] }),
        asMesh(sphere({ radius: 9, segments: 16 })).translate([9, 0, 0]),
      ],
    ],
  };
  const results = {};
  for (const [name, [solids, options]] of Object.entries(cases)) {
    const measure = await gpuSpectral(engine, options);
    const far = solids.map((solid) => solid.translate([1000, 0, -1000]));
    const [table, farTable] = await Promise.all([measure.overlapMatrix(solids), measure.overlapMatrix(far)]);
    results[name] = {
      fromCpu: worstDifference(table, await spectral(options).overlapMatrix(solids)),
      fromFar: worstDifference(table, farTable),
      ...measure.stats,
    };
    measure.dispose();
  }
  return results;
}

/** The largest difference between the GPU's gradients and the CPU's, and the largest of them. */
export async function compareGradients() {
  const { engine } = await start();
  const solids = scatter([...bowlShapes(2), cube(0.7), sphere({ radius: 0.4 })], 4, 0.3, 6);
  const measure = await gpuSpectral(engine);
  const [gpu, cpu] = (await Promise.all([measure, spectral()].map((one) => one.overlapEnergy(solids)))).map(
    ({ gradients }) => gradients.flatMap(({ translation, rotation }) => [translation, rotation].flatMap(Object.values)),
  );
  const { cpuEntries } = measure.stats;
  measure.dispose();
  return {
    cpuEntries,
    largest: Math.max(...cpu),
    difference: Math.max(...gpu.map((part, at) => Math.abs(part - cpu[at]))),
  };
}

/** Destroys the device while a step's readback is under way. */
export async function loseDevice(way) {
  const { engine, device, nextFrame } = await createEngine();
  const measure = await gpuSpectral(engine);
  const advance = WAYS[way](nextFrame);
  const restored = new Promise((resolve) => engine.onContextRestoredObservable.addOnce(resolve));
  let step = 0;
  const figures = await playWith(TRIALS.onBox([]), measure, (built) => {
    const stepping = advance(built);
    if (++step === 40) queueMicrotask(() => device.destroy());
    return stepping;
  });
  const [, shared] = await measure.overlapMatrix([cube(), sphere({ radius: 0.3 })]);
  await restored;
  engine.dispose();
  return { figures, shared, backend: measure.backend, ...measure.stats };
}

/** A cube tumbles onto a box in a scene that is drawn between its steps. */
export async function renderLoop() {
  const { engine, nextFrame } = await start();
  const measure = await gpuSpectral(engine);
  const plugin = new ImpingePlugin({ measure, useDeltaForWorldStep: false });
  const scene = new Scene(engine);
  scene.enablePhysics(new Vector3(0, -9.81, 0), plugin);
  new FreeCamera('camera', new Vector3(0, 1, -6), scene);
  const [floor, die] = [{ width: 20, height: 1, depth: 20 }, { size: 1 }].map((size) => CreateBox('box', size, scene));
  floor.position.y = -0.5;
  die.position.y = 1.5;
  die.rotation.set(0.5, 0.2, 0.6);
  new PhysicsAggregate(floor, PhysicsShapeType.BOX, { mass: 0, restitution: 0 }, scene);
  new PhysicsAggregate(die, PhysicsShapeType.MESH, { mass: 1, restitution: 0 }, scene);
  const measures = new Set();
  for (let frame = 0; frame < 180; frame++) {
    engine.beginFrame();
    scene.render();
    engine.endFrame();
    for (const contact of plugin.contacts) measures.add(contact.measure);
    await nextFrame();
  }
  const result = { height: die.position.y, measures: [...measures], ...measure.stats };
  scene.dispose();
  measure.dispose();
  return result;
}

export async function withoutWebGpu() {
  await init();
  const measure = await gpuSpectral(new NullEngine());
  return { backend: measure.backend, figures: await playWith(TRIALS.onBox([]), measure) };
}
