// What both pages do. `B` and `impinge` are their imports, or the globals of their script tags.

const MOST_FRAMES = 400;

/** Drops the model of a GLB file on a table of triangles, under the ordinary render loop, until it rests. */
export async function drop(B, impinge, engine, options, tableShapeOf) {
  await impinge.init();
  const scene = new B.Scene(engine);
  new B.ArcRotateCamera('camera', -1.2, 1.2, 9, new B.Vector3(0, 0.5, 0), scene);
  new B.HemisphericLight('sky', new B.Vector3(0.3, 1, -0.5), scene).intensity = 0.7;
  const plugin = new impinge.ImpingePlugin({ useDeltaForWorldStep: false, ...options });
  scene.enablePhysics(new B.Vector3(0, -9.81, 0), plugin);

  const table = B.CreateCylinder('table', { diameter: 7, height: 2 }, scene);
  table.position.y = -1;
  new B.PhysicsAggregate(table, tableShapeOf(table), { mass: 0, friction: 0.5, restitution: 0 }, scene);

  const { meshes } = await B.ImportMeshAsync('/model.glb', scene, { pluginOptions: { gltf: { skipMaterials: true } } });
  const [root, model] = meshes;
  root.position.set(5, 0.6, 0);
  model.rotationQuaternion = B.Quaternion.FromEulerAngles(0.1, 0, 0.1);
  model.material = Object.assign(new B.StandardMaterial('clay', scene), { diffuseColor: new B.Color3(0.9, 0.4, 0.3) });
  const { body } = new B.PhysicsAggregate(model, B.PhysicsShapeType.MESH, { mass: 1, friction: 0.5, restitution: 0 });
  new impinge.DebugOverlay(scene, { boxes: true });

  const measures = new Set();
  let calmFrames = 0;
  await new Promise((finish) =>
    engine.runRenderLoop(() => {
      scene.render();
      for (const { measure } of plugin.contacts) measures.add(measure);
      calmFrames = body.getLinearVelocity().length() < 0.02 ? calmFrames + 1 : 0;
      if (calmFrames < 15 && scene.getFrameId() < MOST_FRAMES) return;
      engine.stopRenderLoop();
      finish();
    }),
  );
  model.computeWorldMatrix(true);
  const { minimumWorld, maximumWorld } = model.getBoundingInfo().boundingBox;
  return {
    isAtRest: calmFrames >= 15,
    bottom: minimumWorld.y,
    top: maximumWorld.y,
    volume: body.computeMassProperties().mass / 1000,
    measures: [...measures],
    drawn: scene.getActiveMeshes().data.filter((mesh) => mesh?.name.startsWith('impinge')).length,
  };
}
