import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { box, capsule, cone, cylinder, overlap, type Solid, spectral, sphere, torus } from 'impinge';
import { gpuSpectral } from 'impinge/babylon';
import { scatteredPoint, scatteredRotation } from '../../scenes/scatter.js';
import { keepFresh } from '../common/cards.js';
import { addButtons, addReadouts, noteMissingGpu } from '../common/panel.js';
import { vectorOf, worldSolid } from '../common/poses.js';
import type { Sandbox } from '../common/sandbox.js';
import { COLORS } from '../common/stage.js';
import { showStatus } from '../common/status.js';
import { HeatMaps, Ranking } from './charts.js';

/** A body descends at this many m/s for each m² of its gradient, and turns at this many rad/s for each m³/rad. */
const MOBILITY = 4;
const TURN_MOBILITY = 12;

/** m³ of overlap in all, under which the heap counts as pushed apart. */
const APART = 0.004;

const makeShapes = (): Record<string, Solid> => ({
  Cube: box({ size: [1, 1, 1] }),
  Ball: sphere({ radius: 0.62 }),
  Ring: torus({ radius: 0.52, tubeRadius: 0.24, segments: 24 }),
  Drum: cylinder({ radius: 0.56, height: 1, segments: 24 }),
  Pill: capsule({ radius: 0.4, height: 1.5, segments: 20 }),
  Cone: cone({ radiusBottom: 0.7, radiusTop: 0.1, height: 1.2, segments: 24 }),
  Bead: sphere({ radius: 0.65, segments: 24 }).subtract(cylinder({ radius: 0.28, height: 2, segments: 16 })),
  Cross: box({ size: [1.4, 0.5, 0.5] }).union(box({ size: [0.5, 1.4, 0.5] })),
});

export default function overlapTable(sandbox: Sandbox): () => void {
  const shapes = makeShapes();
  const [names, solids] = [Object.keys(shapes), Object.values(shapes)];
  const { engine } = sandbox.stage;
  const options = { resolution: engine.isWebGPU ? 1 : 0.6 };
  const createMeasure = async () => (engine.isWebGPU ? gpuSpectral(engine, options) : spectral(options));
  let measuring = createMeasure();
  const heatMaps = new HeatMaps(names);
  const ranking = new Ranking(names);
  const likeness = measuring.then((measure) => measure.similarityMatrix(solids));
  const readouts = { total: '', error: '', time: '' };
  let bodies: PhysicsBody[] = [];
  let isDescending = false;
  let measuredPoses = '';

  const rankBy = async (index: number) => ranking.show(index, await likeness);
  sandbox.dragging.onGrab = (node) => void rankBy(bodies.indexOf(node.physicsBody!));
  void rankBy(0);

  keepFresh(async () => {
    const poses = bodies.map(({ transformNode }) => transformNode.getWorldMatrix().asArray()).join();
    if (poses === measuredPoses) return;
    measuredPoses = poses;
    const measure = await measuring;
    const placed = bodies.map(worldSolid);
    const start = performance.now();
    const table = await measure.overlapMatrix(placed);
    readouts.time = `${(performance.now() - start).toFixed(0)} ms, ${measure.backend === 'cpu' ? 'CPU' : 'WebGPU'}`;
    const exact = placed.map((a, row) => placed.slice(0, row).map((b) => overlap(a, b).volume));
    readouts.error = `${(100 * heatMaps.show(table, exact)).toFixed(2)}% of a shape`;
    readouts.total = `${exact
      .flat()
      .reduce((sum, volume) => sum + volume)
      .toFixed(3)} m³`;
  });

  sandbox.beforeStep = async () => {
    const energy = isDescending ? await (await measuring).overlapEnergy(bodies.map(worldSolid)) : undefined;
    bodies.forEach((body, index) => {
      const gradient = energy?.gradients[index];
      body.setAngularVelocity(gradient ? vectorOf(gradient.rotation).scale(-TURN_MOBILITY) : Vector3.Zero());
      if (body.transformNode === sandbox.dragging.held) return;
      body.setLinearVelocity(gradient ? vectorOf(gradient.translation).scale(-MOBILITY) : Vector3.Zero());
    });
    if (!energy || energy.volume > APART) return;
    isDescending = false;
    showStatus('Pushed apart, by the gradients of JᵀDJ alone.');
  };

  sandbox.stage.look({ target: [0, 2.6, 0], size: 5.6, tilt: 1.25 });
  noteMissingGpu(sandbox);
  sandbox.panel
    .add(options, 'resolution', 0.3, 1.5, 0.1)
    .name('Resolution')
    .onFinishChange(async () => {
      const old = measuring;
      measuring = createMeasure();
      measuredPoses = '';
      (await old).dispose();
    });
  addButtons(sandbox.panel, { 'Push apart': () => (isDescending = true) });
  addReadouts(sandbox.panel, {
    'All overlap': () => readouts.total,
    'Worst error': () => readouts.error,
    'Table time': () => readouts.time,
  });

  return () => {
    isDescending = false;
    showStatus('');
    bodies = solids.map((solid, index) => {
      const [x, y, z] = scatteredPoint(index).map((share) => 1.5 * (share - 0.5));
      const [quaternion, color] = [scatteredRotation(index, 1), COLORS[index]];
      const body = sandbox.add(solid, { position: [1.3 * x, 2.6 + y, z], quaternion, color }).physicsBody!;
      // They float, and pass through each other.
      body.setGravityFactor(0);
      body.shape!.filterCollideMask = 0;
      return body;
    });
  };
}
