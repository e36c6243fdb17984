// What the plugin relies on in Babylon.js, and the other ways in which Babylon.js is used.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateTorus } from '@babylonjs/core/Meshes/Builders/torusBuilder.js';
import { PhysicsImpostor } from '@babylonjs/core/Physics/v1/physicsImpostor.js';
import '@babylonjs/core/Physics/v1/physicsEngineComponent.js';
import { CannonJSPlugin } from '@babylonjs/core/Physics/v1/Plugins/cannonJSPlugin.js';
import { HavokPlugin } from '@babylonjs/core/Physics/v2/Plugins/havokPlugin.js';
import * as CANNON from 'cannon-es';
import { init } from 'impinge';
import { ImpingePlugin } from 'impinge/babylon';
import { attach } from 'impinge/cannon';
import { describe, expect, onTestFinished, test } from 'vitest';
import { repository } from '../support/browser.js';
import { expectNear } from '../support/matchers.js';
import { Stage, v } from './support/stage.js';

await init();

const sourceOf = (path) => readFileSync(createRequire(import.meta.url).resolve(`@babylonjs/core/${path}`), 'utf8');
const allOf = (pattern, text: string) => [...new Set(Array.from(text.matchAll(pattern), ([, found]) => found))].sort();

test("it has every method of Babylon's interface, and every public one of HavokPlugin", () => {
  const [, body] = sourceOf('Physics/v2/IPhysicsEnginePlugin.d.ts').split('interface IPhysicsEnginePluginV2');
  const declared = allOf(/^ {4}(\w+)\(/gm, body);
  const ofHavok = Object.getOwnPropertyNames(HavokPlugin.prototype).filter((name) => !name.startsWith('_'));
  const plugin = new ImpingePlugin();
  expect(declared.length).toBeGreaterThanOrEqual(85);
  expect([...declared, ...ofHavok].filter((name) => !(name in plugin))).toEqual([]);
});

describe("PhysicsCharacterController reads no more of Havok's private parts than the adapter answers", () => {
  const source = sourceOf('Physics/v2/characterController.js');

  test('the functions', () => {
    const answered = Object.getOwnPropertyNames(Object.getPrototypeOf(new ImpingePlugin()._hknp));
    expect(allOf(/\.(HP_\w+)/g, source)).toEqual(answered.filter((name) => name !== 'constructor').sort());
  });

  test('the fields', () => {
    expect(allOf(/\bh[kp]\.(\w+)/g, source)).toEqual(['_bodies', '_hknp', 'world']);
    expect(allOf(/\bbodyMap\.(\w+)/g, source)).toEqual(['get']);
    expect(allOf(/\b_pluginData\.(\w+)/g, source)).toEqual(['hpBodyId']);
    expect(allOf(/\b(?:cp|contactWorld|hitWorld)((?:\[\d\])+)/g, source)).toEqual(['[0]', '[0][0]', '[3]', '[4]']);
  });

  test('the order of the arguments', () => {
    const queries = allOf(/const query[^=]*= \[(.*?)\];/gs, source.replace(/\/\/.*/g, ''));
    const ignored = 'false,[this._body._pluginData.hpBodyId[0]],';
    expect([...new Set(queries.map((query) => query.replace(/\s/g, '')))].sort()).toEqual([
      `this._shape._pluginData,orientation,startNative,[endPos.x,endPos.y,endPos.z],${ignored}`,
      `this._shape._pluginData,startNative,orientation,this.keepDistance+this.keepContactTolerance,${ignored}`,
    ]);
  });
});

test('the sources import single modules of Babylon.js, never an index', () => {
  const folder = join(repository, 'src');
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) => file.endsWith('.ts'));
  const text = files.map((file) => readFileSync(join(folder, file), 'utf8')).join('');
  const imported = allOf(/'(@babylonjs\/[^']*)'/g, text);
  expect(imported).toContain('@babylonjs/core/Maths/math.vector.js');
  expect(imported.filter((path) => !path.endsWith('.js') || /\/(index|pure|legacy)\.js$/.test(path))).toEqual([]);
});

describe('a scene on the V1 CannonJSPlugin, with its world attached', () => {
  function oldStage() {
    // Its constructor replaces this for all worlds.
    const { step } = CANNON.World.prototype;
    const stage = new Stage(new CannonJSPlugin(true, 10, CANNON));
    onTestFinished(() => (stage.dispose(), void (CANNON.World.prototype.step = step)));
    attach(stage.plugin.world);
    const add = (mesh, type, position, mass) => {
      mesh.position = position;
      mesh.physicsImpostor = new PhysicsImpostor(mesh, type, { mass, restitution: 0 }, stage.scene);
      return mesh;
    };
    return { stage, add };
  }

  test('a box rests on a mesh impostor, and hears of it', () => {
    const { stage, add } = oldStage();
    const table = add(CreateBox('', { size: 4 }, stage.scene), PhysicsImpostor.MeshImpostor, v(0, -2, 0), 0);
    const crate = add(CreateBox('', {}, stage.scene), PhysicsImpostor.BoxImpostor, v(0, 1, 0), 1);
    let heard = 0;
    crate.physicsImpostor.registerOnPhysicsCollide(table.physicsImpostor, () => heard++);
    stage.run(2);
    expectNear(crate.position.y, 0.5, 0.002);
    expect(heard).toBeGreaterThan(0);
    expectNear(stage.physics.raycast(v(1.5, 5, 0.2), v(1.5, -5, 0.2)).hitDistance, 5, 1e-6);
  });

  test('a mesh impostor falls over a post, and can be moved by its mesh', () => {
    const { stage, add } = oldStage();
    add(CreateBox('', { size: 20 }, stage.scene), PhysicsImpostor.BoxImpostor, v(0, -10, 0), 0);
    add(CreateBox('', { size: 0.5, height: 2 }, stage.scene), PhysicsImpostor.BoxImpostor, v(0, 1, 0), 0);
    const torus = CreateTorus('', { diameter: 2, thickness: 0.5 }, stage.scene);
    const ring = add(torus, PhysicsImpostor.MeshImpostor, v(0, 3, 0), 1);
    stage.run(2);
    expectNear(ring.position.y, 0.25, 0.002);
    ring.position.set(5, 1, 0);
    stage.run(2);
    expectNear(ring.position.subtract(v(5, 0.25, 0)).length(), 0, 0.01);
  });
});
