// Builds the static site, and uses each demo as a visitor would.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { build, preview } from 'vite';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { repository, visit } from '../support/browser.js';
import { binaryStl, glb, obj } from './model-files.js';
import { Visitor } from './visitor.js';

const timeout = 400_000;
const HUES = { red: 5, gold: 42, green: 88, teal: 172, sky: 205, blue: 213, pink: 335 };

/** Few pixels, because each is drawn on the CPU. */
const SCREEN = { viewport: { width: 800, height: 520 }, deviceScaleFactor: 0.5 };
const PHONE = { viewport: { width: 390, height: 780 }, deviceScaleFactor: 0.5, hasTouch: true };

const outDir = mkdtempSync(join(tmpdir(), 'impinge-site-'));
const config = { configFile: join(repository, 'demos/vite.config.ts'), build: { outDir }, logLevel: 'error' } as const;
let server, session, visitor: Visitor;

beforeAll(async () => {
  await build(config);
  server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
}, timeout);

afterAll(async () => {
  await server?.close();
  rmSync(outDir, { recursive: true });
});

afterEach(async () => {
  await session.page.mouse.up();
  expect(session.problems.splice(0)).toEqual([]);
  expect(session.warnings.splice(0).filter((text) => /BJS|WebGPU.*error/i.test(text))).toEqual([]);
});

/** Five frames a second are enough for the world to keep up with the clock. */
function drawSeldom() {
  const request = requestAnimationFrame;
  window.requestAnimationFrame = (draw) => window.setTimeout(() => request(draw), 180);
}

function useBrowser(webgpu, screen = SCREEN) {
  beforeAll(async () => {
    session = await visit(server.resolvedUrls.local[0], { webgpu, ...screen });
    await session.page.addInitScript(drawSeldom);
    await session.page.evaluate(drawSeldom);
    visitor = new Visitor(session.page);
  }, timeout);
  afterAll(() => session.close());
}

const expectShown = (hue) => visitor.expect(async () => (await visitor.find(hue)).share).toBeGreaterThan(0.001);

/** Where the player of the game stands and looks, by way of a save. */
async function stance() {
  await visitor.press('Save');
  return visitor.page.evaluate(() => JSON.parse(localStorage.getItem('impinge-demolition')!).stance);
}

describe('without WebGPU', { timeout }, () => {
  useBrowser(false);

  test('any shape: models join the pile, and the chain holds, which on stock cannon-es it does not', async () => {
    const { page } = visitor;
    await visitor.expectStatus().toBe('');
    expect(await page.getByText('The GPU measure is unavailable').isVisible()).toBe(true);
    expect(await page.getByRole('option').allTextContents()).toEqual(['Exact', 'Spectral, CPU', 'Stock cannon-es']);
    for (const [name, content] of Object.entries({ 'ell.glb': glb(), 'ell.obj': obj, 'ell.stl': binaryStl })) {
      await visitor.dropFile(name, content);
      await visitor.expectStatus().toBe(`Added ${name}: 20 triangles.`);
    }
    await visitor.dropFile('cut.stl', binaryStl.subarray(0, 500));
    await visitor.expectStatus().toMatch(/^Could not add cut.stl: .*cut short/);
    await visitor.expectNumber('Bodies').toBe(14 + 6 + 3);
    await visitor.wait(2);
    await visitor.expectText('Contacts').toMatch(/^\d+ exact$/);
    await expectShown(HUES.pink);
    expect(await visitor.read('Chain')).toBe('7 rings hang');

    await visitor.choose('Measure', 'Stock cannon-es');
    await visitor.expectText('Contacts').toBe('not reported');
    await visitor.expectNumber('Chain').toBe(1);
  });

  test('contact energy: at rest κ·V is the weight; and the controls that every demo has', async () => {
    const { page } = visitor;
    await visitor.open('Contact energy');
    await visitor.type('Dissipation', 2);
    await visitor.type('log₁₀ κ', 5.3);
    await visitor.expectNumber('Time').toBeGreaterThan(2);
    await visitor.expectNumber('Bodies', 1).toBeLessThan(0.02);
    const volume = 1 + (4 / 3) * Math.PI * 0.55 ** 3 + 2 * Math.PI ** 2 * 0.45 * 0.2 ** 2 + (Math.PI / 3) * 0.4075;
    const litres = (1000 * 500 * volume * 9.81) / 10 ** 5.3;
    expect((await visitor.numbers('By clipping'))[0] / litres).toBeCloseTo(1, 1);
    expect((await visitor.numbers('By JᵀDJ'))[0] / litres).toBeCloseTo(1, 0.7);
    expect(await page.getByLabel('Energy, kJ').textContent()).toMatch(/Kinetic0\.00.*Contact0\.[1-9]/);
    await expectShown(HUES.red);

    const ball = await visitor.find(HUES.gold);
    await visitor.pull(ball, { x: ball.x, y: ball.y - 100 });
    await visitor.expect(async () => (await visitor.find(HUES.gold)).y).toBeLessThan(ball.y - 50);
    await page.mouse.up();

    await page.getByRole('checkbox', { name: 'Pause' }).check();
    await visitor.press('Reset');
    await visitor.expectText('Time').toBe('0.00 s');
    await visitor.press(/^Step$/);
    await visitor.expectText('Time').toBe('0.02 s');
    const blue = (await visitor.find(HUES.sky)).share;
    await visitor.press('Debug overlay');
    await page.getByRole('checkbox', { name: 'BVH boxes' }).check();
    await visitor.expect(async () => (await visitor.find(HUES.sky)).share).toBeGreaterThan(blue + 0.001);

    await page.getByRole('link', { name: 'Source' }).click();
    await visitor.expect(() => page.getByRole('dialog').textContent()).toContain('function contactEnergy');
    await visitor.press('Close');
  });

  test('JᵀDJ: the table follows a drag, ranks by likeness, and pushes the heap apart', async () => {
    await visitor.open('JᵀDJ');
    await visitor.expectNumber('All overlap').toBeGreaterThan(1);
    const [before] = await visitor.numbers('All overlap');
    expect((await visitor.numbers('Worst error'))[0]).toBeLessThan(1);

    const drum = await visitor.find(HUES.blue);
    await visitor.pull(drum, { x: drum.x + 140, y: drum.y - 60 });
    await visitor.expectNumber('All overlap').toBeLessThan(before - 0.1);
    await visitor.page.mouse.up();
    await visitor.expect(() => visitor.page.getByRole('listitem').first().textContent()).toBe('Drum 1.00');

    await visitor.press('Push apart');
    await visitor.expectStatus().toMatch(/^Pushed apart/);
    await visitor.expectNumber('All overlap').toBeLessThan(0.01);
  });

  test('demolition: topple the tower, save, load, and dig through to the gem', async () => {
    const { page } = visitor;
    await visitor.open('Demolition');
    await expectShown(HUES.green);
    await visitor.press('Load');
    await visitor.expectStatus().toBe('There is no saved game yet.');

    // The two left pillars are nearly one behind the other.
    const pause = page.getByRole('checkbox', { name: 'Pause' });
    await pause.check();
    for (const x of [171, 174]) await page.mouse.click(x, 369);
    await pause.uncheck();
    await visitor.expectText('Beacon').toBe('down');
    await visitor.expectNumber('Bodies').toBeGreaterThan(8);
    await pause.check();
    await visitor.press('Save');
    await visitor.expectStatus().toMatch(/^Saved/);
    await page.waitForTimeout(500);
    const [score, [bodies]] = [await visitor.read('Score'), await visitor.numbers('Bodies')];

    await page.reload();
    await visitor.expectText('Score').toBe('0, from 0 shots');
    await visitor.press('Load');
    await visitor.expectText('Score').toBe(score);
    await visitor.expectNumber('Bodies').toBe(bodies);

    await visitor.pull({ x: 200, y: 200 }, { x: 278, y: 260 });
    await page.mouse.up();
    await page.keyboard.down('KeyW');
    await visitor.wait(3.2);
    for (let shot = 0; shot < 8 && (await visitor.read('Gem')) !== 'found'; shot++) {
      await page.mouse.click(240, 282);
      await visitor.wait(0.3);
    }
    await page.keyboard.up('KeyW');
    await visitor.expectStatus().toMatch(/^You win/);
  });

  test('demolition: a captured mouse aims and shoots', async () => {
    const { page } = visitor;
    await visitor.open('Demolition');
    const [, yaw] = (await stance()).rotation;
    await visitor.press('Capture the mouse');
    await visitor.expect(() => page.evaluate(() => document.pointerLockElement?.id)).toBe('view');
    const button = (await page.getByRole('button', { name: 'Capture the mouse' }).boundingBox())!;
    await page.mouse.move(button.x + button.width / 2 + 20, button.y + button.height / 2);
    await page.mouse.down();
    await page.mouse.up();
    await visitor.expectText('Score').toMatch(/from 1 shots/);
    await page.evaluate(() => document.exitPointerLock());
    expect((await stance()).rotation[1]).not.toBe(yaw);
  });

  test('the workbench: previews, confirms, probes and drops', async () => {
    await visitor.open('CSG workbench');
    await expectShown(HUES.teal);
    await visitor.choose('Operation', 'Intersect');
    await visitor.expectNumber('Volume', 1).toBeLessThan(1);
    const [whole, shared] = await visitor.numbers('Volume');
    expect(whole).toBeCloseTo(1.6 ** 3, 1);
    await visitor.choose('Operation', 'Subtract');
    await visitor.expectNumber('Volume', 1).toBeCloseTo(whole - shared, 1.5);
    await visitor.press('Confirm');
    await visitor.expectNumber('Volume').toBeCloseTo(whole - shared, 1.5);

    // The probe starts a metre from the box's face, and meets that face at a slant.
    const [[enter], [exit], [safety]] = await Promise.all(
      ['In at, m', 'Out at, m', 'Safety, m'].map((name) => visitor.numbers(name)),
    );
    expect(safety).toBeGreaterThan(0.9);
    expect(enter).toBeGreaterThan(safety);
    expect(exit).toBeGreaterThan(enter);
    const start = await visitor.find(HUES.blue);
    await visitor.pull(start, { x: start.x + 30, y: start.y });
    await visitor.page.mouse.up();
    await visitor.expectNumber('Safety, m').toBeLessThan(safety - 0.2);

    await visitor.press('Drop it');
    await visitor.expectNumber('Bodies').toBe(1);
    await visitor.expectText('Contacts').toMatch(/exact/);
  });

  test('drop-in: the same scene drives, walks and floats on both engines', async () => {
    await visitor.open('Drop-in for Havok');
    for (const [engine, contacts] of [
      ['impinge', /exact/],
      ['Havok', /not reported/],
    ]) {
      await visitor.choose('Engine', engine);
      await visitor.expectText('Contacts').toMatch(contacts);
      await visitor.expectNumber('Car').toBeGreaterThan(2);
      await visitor.expectText('Walker').toMatch(/x 0.[45], z 4.[45]/);
      const person = await visitor.find(HUES.green);
      await visitor.page.mouse.click(person.x + 10, person.y + 70);
      await visitor.expectNumber('Walker', 1).toBeGreaterThan(5.2);
      await visitor.expectText('Crates').toBe('3 afloat');
      await expectShown(HUES.red);
    }
    await visitor.page.keyboard.down('ArrowUp');
    await visitor.expectNumber('Car').toBeGreaterThan(4.5);
    await visitor.page.keyboard.up('ArrowUp');
    await visitor.press('Throw a ragdoll');
    await visitor.expectNumber('Bodies').toBe(29 + 11);
  });
});

describe('on a phone', { timeout }, () => {
  useBrowser(false, PHONE);

  test('demolition: the buttons walk while they are held, a swipe turns, and any finger shoots', async () => {
    const { page } = visitor;
    await visitor.open('Demolition');
    const start = await stance();
    const { x, y } = (await page.getByRole('button', { name: '▲' }).boundingBox())!;
    await visitor.touch([{ x: x + 20, y: y + 20 }], async (tap) => {
      await tap({ x: 20, y: 200 });
      await visitor.wait(0.5);
    });
    await visitor.expectText('Score').toMatch(/from 1 shots/);
    await visitor.wait(1);
    const walked = await stance();
    expect(walked.position[2]).toBeLessThan(start.position[2] - 1);
    await visitor.wait(0.5);
    expect((await stance()).position[2]).toBeCloseTo(walked.position[2], 2);

    await visitor.touch([100, 130, 160, 190].map((x) => ({ x, y: 200 })));
    expect((await stance()).rotation[1]).toBeLessThan(start.rotation[1] - 0.2);
    await page.touchscreen.tap(200, 340);
    await visitor.expectText('Score').toMatch(/from 2 shots/);
  });
});

describe('with WebGPU', { timeout }, () => {
  useBrowser(true);

  test('the page draws with it, and the switch gives the contacts to the GPU measure', async () => {
    await visitor.expectStatus().toBe('');
    await visitor.choose('Measure', 'Spectral, WebGPU');
    await visitor.expectText('Contacts').toMatch(/spectral/);
    await expectShown(HUES.teal);
    await visitor.open('JᵀDJ');
    await visitor.expectText('Table time').toMatch(/WebGPU/);
    await visitor.expectNumber('Worst error').toBeLessThan(1);
  });
});
