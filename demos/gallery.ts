import type { Sandbox } from './common/sandbox.js';

/** What a demo's main.ts exports. It sets the sandbox up, and returns what fills each new world. */
export type Demo = (sandbox: Sandbox) => () => void;

export interface Exhibit {
  /** In demos/, and the value of `?demo=`. */
  folder: string;
  title: string;
  /** What to try. */
  hint: string;
  load(): Promise<{ default: Demo }>;
}

export const GALLERY: Exhibit[] = [
  {
    folder: 'shapes',
    title: 'Any shape on any shape',
    hint: 'Drag a ring or swing the chain. Drop a GLB, OBJ or STL file on the page. Then try stock cannon-es.',
    load: () => import('./shapes/main.js'),
  },
  {
    folder: 'energy',
    title: 'Contact energy',
    hint: 'Each contact pushes with κ times its overlap, drawn in red. Change κ, then lift a body and let it fall.',
    load: () => import('./energy/main.js'),
  },
  {
    folder: 'table',
    title: 'JᵀDJ',
    hint: 'One matrix product measures every overlap. Drag a shape through the others, then push them all apart.',
    load: () => import('./table/main.js'),
  },
  {
    folder: 'demolition',
    title: 'Demolition',
    hint: 'Cut the pillars to bring the beacon down, and dig for the gem. Click to shoot, drag to look, WASD to walk.',
    load: () => import('./demolition/main.js'),
  },
  {
    folder: 'workbench',
    title: 'CSG workbench',
    hint: 'Drag the gold tool, then confirm the ghost or drop it. Drag the probe’s two ends to see its ray and its safety ball.',
    load: () => import('./workbench/main.js'),
  },
  {
    folder: 'drop-in',
    title: 'Drop-in for Havok',
    hint: 'An ordinary Babylon.js scene. Click the ground to walk, drive with the arrow keys, and switch the engine.',
    load: () => import('./drop-in/main.js'),
  },
];
