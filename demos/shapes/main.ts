import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { box, cylinder, type Solid } from 'impinge';
import { bowl, PIECE_SIZE } from '../../scenes/bowl.js';
import { chain } from '../../scenes/chain.js';
import { scatteredRotation } from '../../scenes/scatter.js';
import { fitInBall, perShape, solidOf } from '../../scenes/shapes.js';
import { addButtons, addMeasureSwitch, addNote, addReadouts } from '../common/panel.js';
import type { Sandbox } from '../common/sandbox.js';
import { COLORS } from '../common/stage.js';
import { showError, showStatus } from '../common/status.js';
import { MODEL_EXTENSIONS, readModel } from '../models/read-model.js';
import { acceptFiles } from './file-input.js';
import { StockCannon } from './stock-cannon.js';

/** Where the chain's fixed ring is. */
const HOOK = [3.1, 4.1, -1.2];

export default function anyShape(sandbox: Sandbox): () => void {
  const pile = bowl();
  const pileSolids = perShape(pile, solidOf);
  const links = chain({ links: 6, radius: 0.33, tubeRadius: 0.08 }).bodies;
  const ring = solidOf(links[0].shape);
  const gallows = cylinder({ radius: 0.09, height: HOOK[1] + 0.5 })
    .translate([1.1, (0.5 - HOOK[1]) / 2, 0])
    .union(box({ size: [1.5, 0.22, 0.22] }).translate([0.55, 0.4, 0]))
    .translate(HOOK);
  const models: Solid[] = [];
  let rings: Mesh[] = [];

  function dropModel(model: Solid, index: number, height: number): void {
    sandbox.add(model, { color: COLORS[7], position: [0, height, 0], quaternion: scatteredRotation(index) });
  }

  const chooseFile = acceptFiles(MODEL_EXTENSIONS, async (file) => {
    showStatus(`Reading ${file.name}…`);
    try {
      const model = fitInBall(await readModel(file), PIECE_SIZE);
      const highest = () => Math.max(...sandbox.scene.meshes.map(({ position }) => position.y));
      await sandbox.betweenSteps(() => dropModel(model, models.length, highest() + PIECE_SIZE));
      models.push(model);
      showStatus(`Added ${file.name}: ${(model.toMesh().indices.length / 3).toLocaleString('en')} triangles.`);
    } catch (error) {
      showError(`Could not add ${file.name}`, error);
    }
  });

  sandbox.stage.look({ target: [0.8, 2.3, 0], size: 7.6, turn: 1.4, tilt: 1.02 });
  addMeasureSwitch(sandbox, { 'Stock cannon-es': async () => () => new StockCannon() });
  addNote(sandbox.panel, 'Stock cannon-es is given each shape as a Trimesh, which meets only planes and spheres.');
  addButtons(sandbox.panel, { 'Add a model…': chooseFile });
  addReadouts(sandbox.panel, { Chain: () => `${rings.filter(({ position }) => position.y > 0.7).length} rings hang` });

  return () => {
    sandbox.physics.addGround();
    pile.bodies.forEach((body, index) => {
      const color = body.density === 'static' ? undefined : COLORS[index % 7];
      if (body.shape.kind !== 'plane') sandbox.add(pileSolids[index], { ...body, color });
    });
    sandbox.add(gallows, { density: 'static' });
    rings = links.map(({ density, position: [, drop], quaternion, velocity }, index) => {
      const color = index % 2 ? COLORS[2] : '#aab6c8';
      const link = sandbox.add(ring, { density, color, position: [HOOK[0], HOOK[1] + drop, HOOK[2]], quaternion });
      if (velocity) sandbox.physics.grip(link)!(new Vector3(...velocity), link.position);
      return link;
    });
    models.forEach((model, index) => dropModel(model, index, 8 + index * PIECE_SIZE));
  };
}
