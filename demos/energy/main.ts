import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { box, cone, overlap, spectral, sphere, torus } from 'impinge';
import { GRAVITY, type Triple, turn } from '../../scenes/scene.js';
import { addMeasureSwitch, addReadouts } from '../common/panel.js';
import { keepAwake } from '../common/physics.js';
import { Plot } from '../common/plot.js';
import { worldSolid } from '../common/poses.js';
import type { Sandbox } from '../common/sandbox.js';
import { COLORS } from '../common/stage.js';
import { ContactMarks } from './contact-marks.js';

const DENSITY = 500;
const SLAB_TOP = 1;

export default function contactEnergy(sandbox: Sandbox): () => void {
  const law = { exponent: 5, dissipation: 0.15 };
  const plot = new Plot('Energy, kJ', {
    Kinetic: COLORS[3],
    Potential: COLORS[5],
    Contact: COLORS[0],
    Total: '#eef1f6',
  });
  new ContactMarks(sandbox);
  const measure = spectral();
  let slab: PhysicsBody;
  let bodies: PhysicsBody[] = [];

  function applyLaw(): void {
    const material = { stiffness: 10 ** law.exponent, dissipation: law.dissipation };
    for (const { shape } of bodies) sandbox.plugin.setMaterial(shape!, material);
  }

  sandbox.afterStep = () => {
    const kinetic = sum(bodies.map(kineticEnergy));
    const potential = sum(bodies.map(potentialEnergy));
    const contact = sandbox.plugin.contactEnergy;
    plot.add(
      sandbox.time,
      ...[kinetic, potential, contact, kinetic + potential + contact].map((joules) => joules / 1000),
    );
  };

  sandbox.stage.look({ target: [0, 1.6, 0], size: 6.8, turn: 1.35, tilt: 1.25 });
  addMeasureSwitch(sandbox);
  sandbox.panel.add(law, 'exponent', 4.7, 7, 0.05).name('log₁₀ κ, Pa/m').onChange(applyLaw);
  sandbox.panel.add(law, 'dissipation', 0, 2, 0.05).name('Dissipation, s/m').onChange(applyLaw);
  const litres = (volumes: ArrayLike<number>) => `${(1000 * sum(Array.from(volumes))).toFixed(0)} litres`;
  addReadouts(sandbox.panel.addFolder('Volume inside the slab'), {
    'By clipping': () => litres(bodies.map((body) => overlap(worldSolid(body), worldSolid(slab)).volume)),
    'By JᵀDJ': async () => {
      const table = await measure.overlapMatrix([slab, ...bodies].map(worldSolid));
      return litres(table.subarray(1, 1 + bodies.length));
    },
  });

  return () => {
    const solids = [
      box({ size: [1, 1, 1] }),
      sphere({ radius: 0.55, segments: 24 }),
      torus({ radius: 0.45, tubeRadius: 0.2, segments: 24 }).rotate(turn([1, 0, 0], 0.4)),
      cone({ radiusBottom: 0.55, radiusTop: 0.15, height: 1, segments: 24 }),
    ];
    const glass = { density: 'static', color: '#9db7d5', alpha: 0.4 } as const;
    sandbox.physics.addGround();
    slab = sandbox.add(box({ size: [6.6, SLAB_TOP, 3.4] }), { ...glass, position: [0, SLAB_TOP / 2, 0] }).physicsBody!;
    bodies = solids.map((solid, index) => {
      const position: Triple = [1.5 * index - 2.25, SLAB_TOP + [1.1, 1.7, 1, 1.4][index], 0];
      const color = COLORS[[3, 2, 1, 4][index]];
      const body = sandbox.add(solid, { density: DENSITY, position, color, alpha: 0.8 }).physicsBody!;
      body.setAngularDamping(0);
      keepAwake(sandbox.plugin, body);
      return body;
    });
    applyLaw();
    plot.clear();
  };
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** From the top of the slab. */
function potentialEnergy(body: PhysicsBody): number {
  const { mass, centerOfMass } = worldSolid(body).massProperties(DENSITY);
  return mass * GRAVITY * (centerOfMass.y - SLAB_TOP);
}

function kineticEnergy(body: PhysicsBody): number {
  const { mass, inertia } = worldSolid(body).massProperties(DENSITY);
  const spin = body.getAngularVelocity();
  const momentum = Vector3.FromArray([0, 3, 6].map((row) => Vector3.FromArray(inertia, row).dot(spin)));
  return (mass * body.getLinearVelocity().lengthSquared() + momentum.dot(spin)) / 2;
}
