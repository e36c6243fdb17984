import { init, mesh, sheet, torus } from 'impinge';
import { expect, test } from 'vitest';
import { expectNear, expectRest } from '../support/matchers.js';
import { boxTriangles, grid, stage, turned } from '../support/stage.js';

await init();

test.each([0, 5, 40, 85])('a flat sheet that falls tilted by %d° lies on a solid and on another sheet', (degrees) => {
  for (const floor of [mesh(boxTriangles([20, 1, 20])).translate([0, -0.5, 0]), sheet(grid(3, 20))]) {
    const { add, fix, run } = stage();
    fix(floor);
    const card = add(sheet(grid(2, 1)), [0.3, 1, 0], { mass: 1, quaternion: turned([1, 0, 0.4], degrees) });
    run(3);
    expectRest(card, 0);
  }
});

test('a ring hangs in one that is only a shell', () => {
  const { add, fix, run } = stage();
  const triangles = torus({ radius: 0.5, tubeRadius: 0.15, segments: 24 }).toMesh();
  fix(sheet(triangles), [0, 0, 0], { quaternion: turned([1, 0, 0], 90) });
  const ring = add(mesh(triangles), [0, -0.6, 0], { quaternion: turned([0, 0, 1], 90), velocity: [0.3, 0, 0.2] });
  run(4, () => expect(ring.position.y).toBeGreaterThan(-0.71));
  expectNear(ring.position.length(), 0.7, 0.02);
});

test('a solid that starts partly through a sheet leaves on the side of its bulk', () => {
  for (const side of [1, -1]) {
    const { add, fix, run } = stage({ gravity: 0 });
    fix(sheet(grid(5, 20)));
    const body = add(mesh(boxTriangles([1, 1, 1])), [0.2, 0.2 * side, 0.1], { quaternion: turned([1, 2, 0], 10) });
    run(2);
    expect(body.position.y * side).toBeGreaterThan(0.498);
  }
});
