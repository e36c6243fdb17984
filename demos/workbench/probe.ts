import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { cylinder, sphere } from 'impinge';
import type GUI from 'lil-gui';
import type { Triple } from '../../scenes/scene.js';
import { addReadouts } from '../common/panel.js';
import { span } from '../common/poses.js';
import type { Sandbox } from '../common/sandbox.js';
import { COLORS } from '../common/stage.js';

/** A ray through the world between two handles, red where it is inside something, and the free ball at its start. */
export class Probe {
  private readonly rod = cylinder({ radius: 1, height: 1, segments: 8 }).translate([0, 0.5, 0]);
  private ends: Mesh[] = [];
  private ball!: Mesh;
  private line!: Mesh;
  private insides: Mesh[] = [];
  private stretches: { enter: number; exit: number }[] = [];
  private safety = 0;

  constructor(private readonly sandbox: Sandbox) {
    sandbox.scene.onBeforeRenderObservable.add(() => this.update());
  }

  /** Call after each reset. */
  place(start: Triple, end: Triple): void {
    const { stage, dragging } = this.sandbox;
    this.ends = [start, end].map((position, index) => {
      const handle = stage.mark(sphere({ radius: 0.14 }), stage.material(index ? '#ffffff' : COLORS[3]));
      handle.position.set(...position);
      dragging.handles.set(handle, () => {});
      return Object.assign(handle, { renderingGroupId: 1 });
    });
    this.ball = stage.mark(sphere({ radius: 1, segments: 48 }), stage.material(COLORS[3], { alpha: 0.25 }));
    this.line = this.addRod('#ffffff', 0.012, 1);
    this.insides = [];
  }

  addReadouts(folder: GUI): void {
    const list = (side: 'enter' | 'exit') => () =>
      this.stretches.map((one) => one[side].toFixed(2)).join(', ') || 'none';
    addReadouts(folder, {
      'In at, m': list('enter'),
      'Out at, m': list('exit'),
      'Safety, m': () => this.safety.toFixed(2),
    });
  }

  private update(): void {
    const { navigator } = this.sandbox.plugin;
    const [start, end] = this.ends.map(({ position }) => position);
    const reach = end.subtract(start);
    const length = reach.length();
    this.safety = navigator.safety(start);
    this.ball.position.copyFrom(start);
    this.ball.scaling.setAll(this.safety);
    span(this.line, start, reach);

    this.stretches = length > 0 ? navigator.trace(start, reach, { maxDistance: length }) : [];
    const along = (distance: number): Vector3 => reach.scale(distance / length);
    this.stretches.forEach(({ enter, exit }, at) => {
      this.insides[at] ??= this.addRod('#ff4630', 0.04, 2);
      span(this.insides[at], start.add(along(enter)), along(Math.min(exit, length) - enter));
    });
    for (const spare of this.insides.splice(this.stretches.length)) spare.dispose();
  }

  private addRod(color: string, radius: number, renderingGroupId: number): Mesh {
    const { stage } = this.sandbox;
    const mesh = stage.mark(this.rod, stage.material(color, { glows: true }));
    mesh.scaling.setAll(radius);
    return Object.assign(mesh, { renderingGroupId });
  }
}
