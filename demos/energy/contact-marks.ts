import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { cone, cylinder } from 'impinge';
import type { BodyContact } from 'impinge/babylon';
import { span, vectorOf, worldSolid } from '../common/poses.js';
import type { Sandbox } from '../common/sandbox.js';

/** The force in newtons whose arrow is a metre long. Lengths go with the root of the force. */
const FORCE_SCALE = 6000;

/** Draws, over the bodies, each overlap as the boolean intersection that it is, and an arrow for each force. */
export class ContactMarks {
  private readonly arrow = cylinder({ radius: 0.025, height: 0.8, segments: 8 })
    .translate([0, 0.4, 0])
    .union(cone({ radiusBottom: 0.08, radiusTop: 0, height: 0.2, segments: 12 }).translate([0, 0.9, 0]));
  private meshes: Mesh[] = [];
  private drawnAt = 0;

  constructor(private readonly sandbox: Sandbox) {
    sandbox.scene.onBeforeRenderObservable.add(() => this.draw());
  }

  private draw(): void {
    const { plugin, time } = this.sandbox;
    if (time === this.drawnAt) return;
    this.drawnAt = time;
    for (const mesh of this.meshes) mesh.dispose();
    const contacts = plugin.contacts.filter(({ force }) => force > 0);
    const firstOfEachPair = contacts.filter(
      ({ bodyA, bodyB }, at) => contacts.findIndex((other) => other.bodyA === bodyA && other.bodyB === bodyB) === at,
    );
    this.meshes = [...firstOfEachPair.map((one) => this.region(one)), ...contacts.map((one) => this.force(one))];
  }

  private region({ bodyA, bodyB }: BodyContact): Mesh {
    const { stage } = this.sandbox;
    const shared = worldSolid(bodyA).intersect(worldSolid(bodyB));
    return Object.assign(stage.mark(shared, stage.material('#ff4630', { alpha: 0.9 })), { renderingGroupId: 1 });
  }

  /** The two bodies are pushed opposite ways. It shows the push on the upper one. */
  private force({ point, normal, force }: BodyContact): Mesh {
    const { stage } = this.sandbox;
    const mesh = stage.mark(this.arrow, stage.material('#ffffff', { glows: true }));
    const length = Math.sqrt(force / FORCE_SCALE);
    span(mesh, vectorOf(point), vectorOf(normal).scale(normal.y < 0 ? -length : length));
    return Object.assign(mesh, { renderingGroupId: 2 });
  }
}
