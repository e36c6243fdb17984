/// <reference types="vite/client" />
import { PointerEventTypes } from '@babylonjs/core/Events/pointerEvents.js';
import { HavokPlugin } from '@babylonjs/core/Physics/v2/Plugins/havokPlugin.js';
import loadHavok from '@babylonjs/havok';
import havokUrl from '@babylonjs/havok/lib/esm/HavokPhysics.wasm?url';
import { box } from 'impinge';
import { ImpingePlugin } from 'impinge/babylon';
import { Keys } from '../common/keys.js';
import { addButtons, addEngineSwitch, addNote, addReadouts } from '../common/panel.js';
import { PluginPhysics } from '../common/physics.js';
import type { Sandbox } from '../common/sandbox.js';
import { POOL, Yard } from './yard.js';

export default function dropIn(sandbox: Sandbox): () => void {
  const { scene, stage, panel } = sandbox;
  const keys = new Keys({ ArrowLeft: '◀', ArrowUp: '▲', ArrowDown: '▼', ArrowRight: '▶' });
  const car = { circles: true };
  let havok: unknown;
  let yard: Yard;

  // All that differs is the plugin that scene.enablePhysics is given.
  addEngineSwitch(sandbox, 'Engine', {
    impinge: async () => () => new PluginPhysics(scene, new ImpingePlugin()),
    Havok: async () => {
      havok ??= await loadHavok({ locateFile: () => havokUrl });
      return () => new PluginPhysics(scene, new HavokPlugin(true, havok));
    },
  });
  addNote(panel, 'Havok has no fluids, so there the scene lifts each crate by its depth, with a force of its own.');
  panel.add(car, 'circles').name('Car circles').listen();
  addButtons(panel, { 'Throw a ragdoll': () => yard.throwRagdoll() });
  addReadouts(panel, {
    Walker: () => `at x ${yard.person.position.x.toFixed(1)}, z ${yard.person.position.z.toFixed(1)}`,
    Car: () => `${yard.car.chassis.getLinearVelocity().length().toFixed(1)} m/s`,
    Crates: () =>
      `${yard.crates.filter(({ transformNode }) => transformNode.position.y > POOL.depth - 0.3).length} afloat`,
  });

  scene.onPointerObservable.add(() => {
    yard.goal = scene.pickWithRay(sandbox.dragging.pointerRay())?.pickedPoint ?? yard.goal;
  }, PointerEventTypes.POINTERTAP);

  sandbox.beforeStep = () => {
    const [throttle, steering] = [keys.axis('ArrowDown', 'ArrowUp'), keys.axis('ArrowRight', 'ArrowLeft')];
    if (throttle || steering) car.circles = false;
    yard.car.drive(car.circles ? 0.5 : throttle, car.circles ? 1 : steering);
    yard.walk();
    if (!sandbox.physics.impinge) yard.liftCrates();
  };

  stage.look({ target: [-0.6, 0.6, 0], size: 14.2, turn: 1.3, tilt: 0.98 });

  return () => {
    yard = new Yard(stage);
    const water = box({ size: [POOL.width, POOL.depth, POOL.width] }).translate([POOL.x, POOL.depth / 2, POOL.z]);
    stage.mark(water, stage.material('#3aa7e0', { alpha: 0.55, gloss: 0.6 }));
    sandbox.physics.impinge?.addFluid(water, { density: 1000 });
  };
}
