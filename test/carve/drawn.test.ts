import { expect, onTestFinished, test } from 'vitest';
import { openModule } from '../support/browser.js';

test('a carved wall is drawn where its collider is, in either handedness', async () => {
  const { call, problems, close } = await openModule('test/carve/drawn.page.ts', { webgpu: false });
  onTestFinished(close);
  for (const isRightHanded of [false, true]) {
    const { red, black, wrong } = await call('drawWall', isRightHanded);
    expect(Math.min(red, black)).toBeGreaterThan(10_000);
    // A pixel on an outline may go either way.
    expect(wrong).toBeLessThan(red / 100);
  }
  expect(problems).toEqual([]);
}, 240_000);
