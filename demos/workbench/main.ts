import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { box, capsule, cone, cylinder, type Solid, sphere, torus } from 'impinge';
import type { Triple } from '../../scenes/scene.js';
import { addButtons, addReadouts } from '../common/panel.js';
import { placedAt } from '../common/poses.js';
import type { Sandbox } from '../common/sandbox.js';
import { COLORS } from '../common/stage.js';
import { showStatus } from '../common/status.js';
import { Probe } from './probe.js';

/** Where the workpiece hangs. */
const VICE: Triple = [0, 2.4, 0];
/** How far a dropped solid is moved first, out of the next one's way. */
const CLEAR_OF_VICE: Triple = [0.8, 0.5, -3];

const SOLIDS: Record<string, () => Solid> = {
  Box: () => box({ size: [1.6, 1.6, 1.6] }),
  Sphere: () => sphere({ radius: 1.02 }),
  Cylinder: () => cylinder({ radius: 0.5, height: 2.4 }),
  Cone: () => cone({ radiusBottom: 0.95, radiusTop: 0, height: 2 }),
  Capsule: () => capsule({ radius: 0.5, height: 2.4 }),
  Torus: () => torus({ radius: 0.9, tubeRadius: 0.32 }),
};

const OPERATIONS = { Subtract: 'subtract', Union: 'union', Intersect: 'intersect' } as const;

export default function workbench(sandbox: Sandbox): () => void {
  const { stage, panel, dragging } = sandbox;
  const choice = {
    piece: 'Box',
    tool: 'Sphere',
    operation: 'Subtract' as keyof typeof OPERATIONS,
    size: 0.75,
    tilt: 0,
  };
  const probe = new Probe(sandbox);
  /** Both in the world's frame. */
  let piece: Solid;
  let result: Solid;
  /** In the frame of its handle. */
  let tool: Solid;
  let pieceMesh: Mesh | undefined;
  let handle: Mesh | undefined;
  let ghost: Mesh | undefined;
  let drops = 0;

  /** The ghost is a static body, so that the probe meets it. */
  function preview(): void {
    result = piece[OPERATIONS[choice.operation]](placedAt(tool, handle!));
    ghost?.dispose();
    ghost = result.isEmpty ? undefined : sandbox.add(result, { density: 'static', color: '#5fe0d0', alpha: 0.9 });
    showStatus(result.isEmpty ? 'Nothing would be left. Move the tool, or pick another operation.' : '');
  }

  function setPiece(solid: Solid): void {
    piece = solid;
    pieceMesh?.dispose();
    pieceMesh = stage.mark(piece, stage.material('#ffffff', { alpha: 0.15 }));
    preview();
  }

  /** The ghost becomes the workpiece, and the tool moves a quarter of the way round it for the next cut. */
  function confirm(): void {
    if (result.isEmpty) return;
    const { x, y, z } = handle!.position;
    handle!.position.set(-z, y, x);
    setPiece(result);
  }

  function chooseTool(position: Triple): void {
    tool = SOLIDS[choice.tool]()
      .scale(choice.size)
      .rotate([1, 0, 0], (choice.tilt * Math.PI) / 180);
    handle?.dispose();
    handle = stage.mark(tool, stage.material(COLORS[2], { alpha: 0.22 }));
    handle.position.set(...position);
    dragging.handles.set(handle, preview);
  }

  function drop(): void {
    for (const part of result.parts())
      sandbox.add(part, { position: CLEAR_OF_VICE, color: COLORS[drops++ % COLORS.length] });
    choosePiece();
  }

  function choosePiece(): void {
    chooseTool([0.7, VICE[1] + 0.6, 0.7]);
    setPiece(SOLIDS[choice.piece]().translate(VICE));
  }

  function changeTool(): void {
    chooseTool(handle!.position.asArray());
    preview();
  }

  stage.look({ target: [0, 2, 0], size: 6.2, turn: 1.15, tilt: 1.15 });
  panel.add(choice, 'piece', Object.keys(SOLIDS)).name('Workpiece').onChange(choosePiece);
  panel.add(choice, 'operation', Object.keys(OPERATIONS)).name('Operation').onChange(preview);
  panel.add(choice, 'tool', Object.keys(SOLIDS)).name('Tool').onChange(changeTool);
  panel.add(choice, 'size', 0.3, 1.5, 0.05).name('Tool size').onChange(changeTool);
  panel.add(choice, 'tilt', 0, 90, 5).name('Tool tilt, °').onChange(changeTool);
  addButtons(panel, { Confirm: confirm, 'Drop it': drop });
  addReadouts(panel, { Volume: () => `${piece.volume().toFixed(2)} → ${result.volume().toFixed(2)} m³` });
  probe.addReadouts(panel.addFolder('Probe'));

  return () => {
    sandbox.physics.addGround();
    choosePiece();
    probe.place([-1.8, 2.2, 0.9], [2.2, 2.8, -0.2]);
  };
}
