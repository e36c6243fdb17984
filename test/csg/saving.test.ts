import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { init, Solid, sphere } from '../../src/index.js';
import { specimenOf } from './conventions.js';
import { cube, expectRefusal } from './support.js';

beforeAll(() => init());

// The fixtures must open in every later release. Never write them again: add one for each new version.
const fixture = (name) => readFileSync(new URL(`./fixtures/${name}.json`, import.meta.url), 'utf8');
const text = fixture('solid-v1');

describe('format version 1', () => {
  test('opens with every kind of shape in its place', () => {
    const solid = Solid.fromJSON(text);
    const topAt = (x) => 5 - solid.distanceToIn([x, 5, 10], [0, -1, 0]);
    const tops = { bolt: [-5, -Infinity], slice: [-3, 1.75], cone: [-1.6, 2], capsule: [-1, 2], torus: [0, 1.6] };
    const others = { stretch: [2, 2], mesh: [3, 1.5], box: [4.9, 0.5], halfSpace: [5.1, -Infinity] };
    for (const [name, [x, top]] of Object.entries({ ...tops, ...others })) expect(topAt(x), name).toBeCloseTo(top, 12);
    expect(Solid.fromJSON(fixture('sheet-v1')).raycast([1, 0, 1], [0, 1, 0])!.distance).toBe(1);
  });

  test('is written as it is read', () => {
    for (const saved of [text, fixture('sheet-v1')]) expect(Solid.fromJSON(saved).toJSON()).toEqual(JSON.parse(saved));
  });

  test('reads the same with a byte-order mark, other line ends, or as bytes', () => {
    const marked = `\uFEFF${text}`;
    const forms = [marked, text.replaceAll('\n', '\r\n'), text.replaceAll('\n', '\r'), JSON.parse(text)];
    const bytes = [
      Buffer.from(text),
      Buffer.from(marked),
      Buffer.from(marked, 'utf16le'),
      Buffer.from(marked, 'utf16le').swap16(),
    ];
    for (const form of [...forms, ...bytes, new Uint8Array(bytes[0]).buffer]) {
      expect(Solid.fromJSON(form).toJSON()).toEqual(JSON.parse(text));
    }
  });
});

describe('saving', () => {
  test.each([0, 1, 2, 3, 12, 13, 22, 23])('changes no answer for seed %i, to the last digit', (seed) => {
    const { solid: whole, random } = specimenOf(seed);
    const solid = whole.intersect(cube(9));
    const restored = Solid.fromJSON(JSON.stringify(solid));
    expect(restored.toMesh()).toEqual(solid.toMesh());
    for (let round = 0; round < 30; round++) {
      const [point, direction] = [random.point(2), random.direction()];
      expect(restored.raycast(point, direction)).toEqual(solid.raycast(point, direction));
    }
  });

  test('stores a shared subtree once, and shares nothing with the caller', () => {
    const tool = sphere({ radius: 1 }).subtract(cube(1));
    const solid = cube(9).subtract(...[1, 2, 3].map((x) => tool.translate([x, 0, 0])));
    const saved = solid.toJSON();
    expect(saved.shapes.map(({ type }) => type)).toEqual(['box', 'sphere', 'box', 'subtraction', 'subtraction']);
    const restored = Solid.fromJSON(saved);
    (saved.shapes[0].size as number[])[0] = 1;
    expect([solid, restored].map((each) => each.inside([-4, 0, 0]))).toEqual(['inside', 'inside']);
  });
});

describe('a file is refused', () => {
  const changed = (change) => {
    const saved = JSON.parse(text);
    change(saved, (type) => saved.shapes.find((shape) => shape.type === type));
    return () => Solid.fromJSON(saved);
  };

  test('if it is from a newer version', () => {
    expectRefusal(
      changed((saved) => (saved.version = 2)),
      /newer.*Update impinge/,
      'UNSUPPORTED',
    );
  });

  test.each<[string, () => unknown]>([
    ['cut short', () => Solid.fromJSON(text.slice(0, 300))],
    ['empty', () => Solid.fromJSON('')],
    ['of something else', () => Solid.fromJSON({ positions: [] })],
    ['nothing', () => Solid.fromJSON(null)],
    ['with a lost number', changed((_, find) => (find('torus').radius = null))],
    ['with an unknown shape', changed((_, find) => (find('torus').type = 'teapot'))],
    ['with a shape out of range', changed((_, find) => (find('sphere').radius = 1e200))],
    ['with a loop', changed((saved) => (saved.shapes.at(-1).operands[0].shape = saved.shapes.length - 1))],
    ['with a hole in a mesh', changed((_, find) => find('mesh').indices.splice(0, 3))],
    ['with a rotation that shears', changed((saved) => (saved.root.rotation = [1, 1, 0, 0, 1, 0, 0, 0, 1]))],
  ])('as damaged if it is %s', (_, open) => expectRefusal(open, /damaged/));

  test('or opens, whichever value is lost or spoiled', () => {
    const paths = (value, path: string[] = []) =>
      typeof value === 'object'
        ? [path, ...Object.keys(value).flatMap((key) => paths(value[key], [...path, key]))]
        : [path];
    for (const path of paths(JSON.parse(text)).slice(1)) {
      for (const spoiled of [undefined, null, 'x', -1, [], {}]) {
        const open = changed(
          (saved) => (path.slice(0, -1).reduce((inner, key) => inner[key], saved)[path.at(-1)] = spoiled),
        );
        let outcome;
        try {
          outcome = open().inside([0, 0, 10]);
        } catch (error) {
          outcome = (error as Error).message;
        }
        expect(outcome, path.join('.')).toMatch(/^(inside|outside|surface)$|damaged/);
      }
    }
  });
});
