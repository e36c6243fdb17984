import { expect, onTestFinished, test } from 'vitest';
import { openModule } from '../support/browser.js';
import { stateHashes } from './hashes.page.js';

// After a deliberate change to the step, write the new hashes with `npm test -- hashes --update`.

const expectPinned = (hashes) => expect(`${hashes.join('\n')}\n`).toMatchFileSnapshot('hashes.txt');

test('every scene ends in the pinned state in Node, run after run', async () => {
  const hashes = await stateHashes();
  await expectPinned(hashes);
  expect(await stateHashes()).toEqual(hashes);
});

test('and in Chromium', async () => {
  const { call, close } = await openModule('test/reliability/hashes.page.ts', { webgpu: false });
  onTestFinished(close);
  expect(await call('stateHashes')).toEqual(await stateHashes());
});
