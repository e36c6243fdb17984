import { init, type Solid } from 'impinge';
import { createBody } from 'impinge/cannon';
import { bowl, PIECE_SIZE } from '../../scenes/bowl.js';
import { emptyWorld } from '../../scenes/cannon-world.js';
import { scatteredRotation } from '../../scenes/scatter.js';
import { fitInBall, perShape, solidOf } from '../../scenes/shapes.js';
import { acceptFiles } from '../common/file-input.js';
import { createPanel } from '../common/panel.js';
import { Simulation } from '../common/simulation.js';
import { Stage } from '../common/stage.js';
import { showError, showStatus } from '../common/status.js';
import { MODEL_EXTENSIONS, readModel } from '../models/read-model.js';

const PIECE_COLORS = ['#e8553d', '#2a9d8f', '#f4b942', '#4d8fe0', '#a675d9', '#8bc34a', '#f08a4b'];
const BOWL_COLOR = '#e4ded2';
const MODEL_COLOR = '#f272a8';

async function run(): Promise<void> {
  const [stage] = await Promise.all([Stage.create(document.querySelector('canvas')!), init()]);
  const scene = bowl();
  const solids = perShape(scene, solidOf);
  const world = emptyWorld(scene);
  const simulation = new Simulation(world);
  const pieces = () => world.bodies.filter(({ mass }) => mass > 0);

  scene.bodies.forEach(({ shape, density }, index) => {
    if (density !== 'static') return;
    const body = createBody(solids[index], { mass: 0 });
    if (shape.kind === 'plane') world.addBody(body);
    else simulation.add(body, stage.show(solids[index], BOWL_COLOR));
  });

  function pour(): void {
    pieces().forEach((body) => simulation.remove(body));
    scene.bodies.forEach(({ density, position, quaternion }, index) => {
      if (density === 'static') return;
      const mesh = stage.show(solids[index], PIECE_COLORS[pieces().length % PIECE_COLORS.length]);
      simulation.add(createBody(solids[index], { density, position, quaternion }), mesh);
    });
  }

  function dropOnPile(solid: Solid): void {
    const highest = Math.max(...pieces().map(({ position, boundingRadius }) => position.y + boundingRadius));
    const pose = { position: [0, highest + PIECE_SIZE, 0], quaternion: scatteredRotation(world.bodies.length) };
    simulation.add(createBody(solid, pose), stage.show(solid, MODEL_COLOR));
  }

  const chooseFile = acceptFiles(MODEL_EXTENSIONS, async (file) => {
    showStatus(`Reading ${file.name}…`);
    try {
      const solid = fitInBall(await readModel(file), PIECE_SIZE);
      await simulation.betweenSteps(() => dropOnPile(solid));
      showStatus(`Added ${file.name}: ${(solid.toMesh().indices.length / 3).toLocaleString('en')} triangles.`);
    } catch (error) {
      showError(`Could not add ${file.name}`, error);
    }
  });

  pour();
  const actions = { 'Add a model…': chooseFile, 'Pour again': () => simulation.betweenSteps(pour) };
  createPanel(stage, simulation, actions);
  await stage.scene.whenReadyAsync();
  showStatus('');
  stage.engine.runRenderLoop(() => {
    stage.scene.render();
    simulation.advance(stage.engine.getDeltaTime() / 1000).catch((error) => {
      simulation.isPaused = true;
      showError('The simulation stopped', error);
    });
  });
}

run().catch((error) => showError('The demo could not start', error));
