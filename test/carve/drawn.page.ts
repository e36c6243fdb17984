import { FreeCamera } from '@babylonjs/core/Cameras/freeCamera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { RawTexture } from '@babylonjs/core/Materials/Textures/rawTexture.js';
import { Color3, Color4 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsAggregate } from '@babylonjs/core/Physics/v2/physicsAggregate.js';
import { Scene } from '@babylonjs/core/scene.js';
import { box, init } from 'impinge';
import { ImpingePlugin } from 'impinge/babylon';
import { wall } from '../../scenes/wall.js';

const [WIDTH, HEIGHT] = [800, 450];

/**
 * Draws a green chequered wall on black, and carves it with red faces, a frame to each cut. Returns how many pixels
 * are red or black, and how many show something other than a ray through them meets.
 */
export async function drawWall(isRightHanded) {
  await init();
  const canvas = document.body.appendChild(
    Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT }),
  );
  const engine = new Engine(canvas, false, { preserveDrawingBuffer: true });
  const scene = Object.assign(new Scene(engine), {
    useRightHandedSystem: isRightHanded,
    clearColor: new Color4(0, 0, 0, 1),
  });
  const plugin = new ImpingePlugin();
  scene.enablePhysics(Vector3.Zero(), plugin);
  const camera = new FreeCamera('camera', new Vector3(2, 1.5, 7), scene);
  camera.setTarget(Vector3.Zero());
  new HemisphericLight('light', new Vector3(0.3, 1, 0.6), scene).groundColor.set(0.3, 0.3, 0.3);
  const [paint, core] = ['paint', 'core'].map((name) =>
    Object.assign(new StandardMaterial(name, scene), { specularColor: Color3.Black() }),
  );
  const squares = new Uint8Array(4 * 16 * 8).map(
    (_, at) => [0, ((at >> 2) + (at >> 6)) % 2 ? 255 : 150, 0, 255][at % 4],
  );
  paint.diffuseTexture = RawTexture.CreateRGBATexture(squares, 16, 8, scene, false, false, 1);
  core.diffuseColor = Color3.Red();
  const mesh = Object.assign(CreateBox('wall', { size: 1 }, scene), {
    material: paint,
    scaling: new Vector3(8, 4, 0.5),
  });
  const { body } = new PhysicsAggregate(mesh, PhysicsShapeType.BOX, { mass: 0 }, scene);

  for (const tool of wall({ cuts: 40 }).tools) plugin.carve(body, tool, { material: core });
  plugin.carve(
    body,
    box({ size: [0.2, 9, 1] })
      .rotate([0, 0, 1], 0.3)
      .translate([2.5, 0, 0]),
    { material: core },
  );
  await scene.whenReadyAsync();
  for (const tool of wall({ cuts: 60 }).tools.slice(40)) {
    plugin.carve(body, tool, { material: core });
    scene.render();
  }
  await scene.whenReadyAsync();
  scene.render();

  const pixels = await engine.readPixels(0, 0, WIDTH, HEIGHT);
  const toWorld = scene.getTransformMatrix().clone().invert();
  const counts = { red: 0, black: 0, wrong: 0 };
  for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
    const [x, y] = [((pixel % WIDTH) + 0.5) / WIDTH, (Math.floor(pixel / WIDTH) + 0.5) / HEIGHT];
    const aim = Vector3.TransformCoordinates(new Vector3(2 * x - 1, 2 * y - 1, 0), toWorld).subtract(camera.position);
    const hit = plugin.navigator.raycast(camera.position, aim);
    const isOuter =
      hit && Math.max(Math.abs(hit.point.x) - 4, Math.abs(hit.point.y) - 2, Math.abs(hit.point.z) - 0.25) > -1e-6;
    const drawn = pixels[4 * pixel] > 0 ? 'red' : pixels[4 * pixel + 1] > 0 ? 'green' : 'black';
    if (drawn !== 'green') counts[drawn]++;
    if (drawn !== (hit ? (isOuter ? 'green' : 'red') : 'black')) counts.wrong++;
  }
  return counts;
}
