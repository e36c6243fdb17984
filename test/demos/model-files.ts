// One small model, an L-shaped prism, written in each format that the demos read.

const OUTLINE = [
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 2],
  [0, 0],
  [2, 0],
];

export const VOLUME = 3;

const points = [0, 1].flatMap((z) => OUTLINE.map(([x, y]) => [x, y, z]));

// The caps are concave, and a fan from their first corner would not cover them rightly.
const caps = [
  [0, 5, 4, 3, 2, 1],
  [6, 7, 8, 9, 10, 11],
];
const sides = OUTLINE.map((_, at) => [at, (at + 1) % 6, ((at + 1) % 6) + 6, at + 6]);

const fan = ([apex, ...rest]: number[]) => rest.slice(1).map((corner, at) => [apex, rest[at], corner]);
const triangles = [[4, 3, 2, 1, 0, 5], [10, 11, 6, 7, 8, 9], ...sides]
  .flatMap(fan)
  .map((corners) => corners.map((at) => points[at]));

const floats = (values) => Buffer.from(Float32Array.from(values).buffer);
const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

export const obj = [
  'mtllib absent.mtl',
  ...points.map((point) => `v ${point.join(' ')}`),
  ...[...caps, ...sides].map((face) => `f ${face.map((at) => at + 1).join(' ')}`),
].join('\n');

export const textStl = [
  'solid ell',
  ...triangles.flatMap((corners) => [
    'facet normal 0 0 0',
    'outer loop',
    ...corners.map((point) => `vertex ${point.join(' ')}`),
    'endloop',
    'endfacet',
  ]),
  'endsolid ell',
].join('\n');

export const binaryStl = Buffer.concat([
  Buffer.from('solid, though binary'.padEnd(80)),
  words(triangles.length),
  ...triangles.flatMap((corners) => [floats([0, 0, 0, ...corners.flat()]), Buffer.alloc(2)]),
]);

/** With a texture in another file, which must not be asked for. `changes` replace parts of its description. */
export function glb(changes = {}) {
  const data = floats(triangles.flat(2));
  const text = JSON.stringify({
    asset: { version: '2.0' },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ mesh: 0, translation: [4, 0, 0] }],
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, material: 0 }] }],
    materials: [{ emissiveTexture: { index: 0 } }],
    textures: [{ source: 0 }],
    images: [{ uri: 'absent.png' }],
    accessors: [
      { bufferView: 0, componentType: 5126, count: data.length / 12, type: 'VEC3', min: [0, 0, 0], max: [2, 2, 1] },
    ],
    bufferViews: [{ buffer: 0, byteLength: data.length }],
    buffers: [{ byteLength: data.length }],
    ...changes,
  });
  const json = Buffer.from(text.padEnd(4 * Math.ceil(text.length / 4)));
  const header = [Buffer.from('glTF'), words(2, 28 + json.length + data.length)];
  return Buffer.concat([
    ...header,
    words(json.length),
    Buffer.from('JSON'),
    json,
    words(data.length),
    Buffer.from('BIN\0'),
    data,
  ]);
}
