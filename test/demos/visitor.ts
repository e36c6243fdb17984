import type { Page } from 'playwright-core';
import { expect } from 'vitest';

const PATIENCE = { timeout: 120_000, interval: 200 };

export interface Spot {
  x: number;
  y: number;
}

/** Uses a demo by its labels and by what its canvas shows, and knows nothing of its code. */
export class Visitor {
  constructor(readonly page: Page) {}

  /** By its link. */
  async open(title) {
    await this.page.getByRole('link', { name: title, exact: true }).click();
    await this.page.waitForFunction((title) => document.title.endsWith(title), title);
    await this.expectStatus().toBe('');
  }

  read(name) {
    return this.page.getByRole('textbox', { name, exact: true }).inputValue();
  }

  async numbers(name) {
    return Array.from((await this.read(name)).matchAll(/-?\d+(\.\d+)?/g), ([digits]) => Number(digits));
  }

  /** Each of these looks again until its matcher is content. */
  expect(look) {
    return expect.poll(look, PATIENCE);
  }

  expectText(name) {
    return this.expect(() => this.read(name));
  }

  expectNumber(name, index = 0) {
    return this.expect(async () => (await this.numbers(name))[index]);
  }

  expectStatus() {
    return this.expect(() => this.page.locator('[role=status]').textContent());
  }

  press(name) {
    return this.page.getByRole('button', { name }).first().click();
  }

  async choose(name, option) {
    const list = this.page.getByRole('combobox', { name, exact: true });
    await list.selectOption(option);
    await this.expect(() => list.isEnabled()).toBe(true);
  }

  async type(name, value) {
    const field = this.page.getByLabel(name);
    await field.fill(String(value));
    await field.blur();
  }

  /** Lets so many seconds of the world's time pass. */
  async wait(seconds) {
    await this.expectText('Time').not.toBe('');
    await this.expectNumber('Time').toBeGreaterThan((await this.numbers('Time'))[0] + seconds);
  }

  async dropFile(name, content) {
    const dataTransfer = await this.page.evaluateHandle(
      ({ name, bytes }) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([Uint8Array.from(bytes)], name));
        return transfer;
      },
      { name, bytes: [...Buffer.from(content)] },
    );
    await this.page.dispatchEvent('#view', 'drop', { dataTransfer });
  }

  /** Presses at one place and moves to another, without letting go. */
  async pull(from: Spot, to: Spot) {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(to.x, to.y, { steps: 2 });
  }

  /** Moves a finger along a path, and lifts it once `holding` has ended, which may tap with a second finger. */
  async touch(path: Spot[], holding?: (tap: (spot: Spot) => Promise<void>) => Promise<void>) {
    const screen = await this.page.context().newCDPSession(this.page);
    const send = (type, spot: Spot, id = 0) =>
      screen.send('Input.dispatchTouchEvent', { type, touchPoints: [{ ...spot, id }] });
    for (const [index, spot] of path.entries()) await send(index ? 'touchMove' : 'touchStart', spot);
    await holding?.(async (spot) => {
      await send('touchStart', spot, 1);
      await send('touchEnd', spot, 1);
    });
    await send('touchEnd', path[path.length - 1]);
    await screen.detach();
  }

  /** The strongly coloured pixels of the canvas within 12° of a hue: their share of it, and the middlemost of them. */
  async find(hue: number): Promise<Spot & { share: number }> {
    const clip = (await this.page.locator('#view').boundingBox())!;
    const picture = await this.page.screenshot({ clip, style: 'header, [role=status], .keys { visibility: hidden }' });
    const { x, y, share } = await this.page.evaluate(findHue, { picture: picture.toString('base64'), hue });
    return { x: clip.x + x * clip.width, y: clip.y + y * clip.height, share };
  }
}

async function findHue({ picture, hue }) {
  const image = await createImageBitmap(await (await fetch(`data:image/png;base64,${picture}`)).blob());
  const { width, height } = image;
  const context = new OffscreenCanvas(width, height).getContext('2d')!;
  context.drawImage(image, 0, 0);
  const { data } = context.getImageData(0, 0, width, height);
  const spots: Spot[] = [];
  for (let at = 0; at < width * height; at++) {
    const [red, green, blue] = data.subarray(4 * at, 4 * at + 3);
    const angle = (Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue) * 180) / Math.PI;
    const isStrong = Math.max(red, green, blue) - Math.min(red, green, blue) > 70;
    if (isStrong && Math.abs(((angle - hue + 540) % 360) - 180) < 12) {
      spots.push({ x: ((at % width) + 0.5) / width, y: (Math.floor(at / width) + 0.5) / height });
    }
  }
  const row = spots.filter(({ y }) => y === spots[spots.length >> 1].y);
  return { ...(row[row.length >> 1] ?? { x: NaN, y: NaN }), share: spots.length / (width * height) };
}
