import { ImpingeError } from '../../math/errors.js';
import { invalidArgument, readFinite, readInteger, readOptions, readVector } from '../../math/input.js';
import { conjugated, entriesOf, matrixOf } from '../../math/linear-maps.js';
import { Mat3 } from '../../math/mat3.js';
import { Pose } from '../../math/pose.js';
import { SAVED_ROTATION } from '../../math/tolerances.js';
import { BooleanShape } from '../boolean/boolean-shape.js';
import { checkSize } from '../boolean/combine.js';
import { integrateMesh } from '../mesh/mesh-integrals.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import { shellVolume } from '../repair/parts.js';
import type { Repair } from '../repair/repair.js';
import { HalfSpace } from '../shapes/half-space.js';
import { Polyhedron, Sheet } from '../shapes/polyhedron.js';
import * as primitives from '../shapes/read-shapes.js';
import type { PlacedShape, Shape, ShapeRecord } from '../shapes/shape.js';
import { Stretched } from '../shapes/stretched.js';
import { FORMAT, type SavedPlacement, type SolidJSON, VERSION } from './write-solid.js';

export function readSavedSolid(input: unknown): PlacedShape {
  const text = input instanceof ArrayBuffer || ArrayBuffer.isView(input) ? decode(input) : input;
  const saved = (typeof text === 'string' ? parse(text) : text) as SolidJSON | null;
  if (saved?.format !== FORMAT) {
    const message = `This is not a saved solid, or it is damaged: its format is not "${FORMAT}". Pass what toJSON() gave.`;
    throw new ImpingeError('INVALID_ARGUMENT', message);
  }
  if (typeof saved.version === 'number' && saved.version > VERSION) {
    const message = `The solid was saved in format version ${saved.version}, which is newer than ${VERSION}. Update impinge.`;
    throw new ImpingeError('UNSUPPORTED', message);
  }
  const shapes: Shape[] = [];
  let place = '';
  try {
    readInteger(saved.version, 'version', 1, VERSION);
    for (const record of readList<ShapeRecord>(saved.shapes, 'shapes')) {
      place = ` in shapes[${shapes.length}]`;
      const shape = checkSize(readShape(readOptions(record, 'the shape'), shapes));
      shapes.push(shape.operation ? shape : primitives.checkScale(shape, 'sizes'));
    }
    place = ' in root';
    return readPlacement(saved.root, shapes);
  } catch (cause) {
    if (!(cause instanceof ImpingeError)) throw cause;
    throw new ImpingeError('INVALID_ARGUMENT', `The saved solid is damaged${place}: ${cause.message}`, { cause });
  }
}

/** A file's bytes. The text starts with ASCII, so in UTF-16 its first two are a byte-order mark or hold a 0. */
function decode(data: ArrayBuffer | ArrayBufferView): string {
  const bytes =
    data instanceof ArrayBuffer ? new Uint8Array(data) : new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const isBigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const isLittleEndian = bytes[0] === 0xff || bytes[1] === 0;
  return new TextDecoder(isBigEndian ? 'utf-16be' : isLittleEndian ? 'utf-16le' : 'utf-8').decode(bytes);
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (cause) {
    const message = `The saved solid is damaged: it is not valid JSON (${(cause as Error).message}).`;
    throw new ImpingeError('INVALID_ARGUMENT', message, { cause });
  }
}

function readShape(record: ShapeRecord, earlier: readonly Shape[]): Shape {
  const options = record as never;
  switch (record.type) {
    case 'box':
      return primitives.readBox(options);
    case 'sphere':
      return primitives.readSphere(options);
    case 'cylinder':
      return primitives.readCylinder(options);
    case 'cone':
      return primitives.readCone(options);
    case 'capsule':
      return primitives.readCapsule(options);
    case 'torus':
      return primitives.readTorus(options);
    case 'halfSpace':
      return new HalfSpace();
    case 'mesh':
      return checkClosed(new Polyhedron(readMesh(record), readRepairs(record)));
    case 'sheet':
      return new Sheet(readMesh(record), readRepairs(record));
    case 'stretch':
      return new Stretched(readOperands(record, earlier)[0].shape, readMatrix(record.matrix, 'matrix'));
    case 'union':
    case 'subtraction':
    case 'intersection':
      return new BooleanShape(record.type, readOperands(record, earlier));
    default:
      throw invalidArgument('type', 'a kind of shape', record.type);
  }
}

function readOperands({ operands }: ShapeRecord, earlier: readonly Shape[]): PlacedShape[] {
  const placed = readList<SavedPlacement>(operands, 'operands').map((operand) => readPlacement(operand, earlier));
  if (placed.length > 0 && !placed.some(({ shape }) => shape instanceof Sheet)) return placed;
  throw invalidArgument('operands', 'one or more shapes, none of them a sheet', operands);
}

function readPlacement(saved: SavedPlacement, earlier: readonly Shape[]): PlacedShape {
  const { shape, position, rotation } = readOptions(saved, 'a placement');
  const pose = new Pose();
  if (position !== undefined) readVector(position, 'position', pose.position);
  if (rotation !== undefined) {
    const identity = entriesOf(new Mat3());
    const square = entriesOf(conjugated(new Mat3(), pose.rotation.copy(readMatrix(rotation, 'rotation'))));
    const isRigid = square.every((entry, i) => Math.abs(entry - identity[i]) <= SAVED_ROTATION);
    if (!isRigid || pose.rotation.determinant() < 0) throw invalidArgument('rotation', 'a rotation matrix', rotation);
  }
  return { shape: earlier[readInteger(shape, 'shape', 0, earlier.length - 1)], pose };
}

function readMatrix(value: unknown, name: string): Mat3 {
  const entries = readList(value, name).map((entry) => readFinite(entry, `an entry of ${name}`));
  if (entries.length === 9 && matrixOf(entries).determinant() !== 0) return matrixOf(entries);
  throw invalidArgument(name, 'nine numbers that flatten nothing', value);
}

function readMesh(record: ShapeRecord): TriangleMesh {
  const positions = readList(record.positions, 'positions').map((value) => readFinite(value, 'a position'));
  const vertexCount = positions.length / 3;
  const indices = readList(record.indices, 'indices').map((value) =>
    readInteger(value, 'an index', 0, vertexCount - 1),
  );
  if (indices.length % 3 === 0 && new Set(indices).size === vertexCount) return TriangleMesh.from(positions, indices);
  throw invalidArgument('indices', 'whole triangles that use every vertex', indices);
}

function checkClosed(shape: Polyhedron): Polyhedron {
  const { mesh, canBeOperand } = shape;
  const isClosed = !mesh.topology.twins.some((twin) => twin < 0);
  if (isClosed && (canBeOperand ? integrateMesh(mesh).volume : shellVolume(mesh)) >= 0) return shape;
  throw invalidArgument('indices', 'a closed surface that faces outward', mesh.indices);
}

function readRepairs({ repairs = [] }: ShapeRecord): Repair[] {
  return readList<Repair>(repairs, 'repairs').map((repair) => {
    const { kind, count, message } = readOptions(repair, 'a repair');
    if (typeof kind === 'string' && typeof message === 'string')
      return { kind, count: readFinite(count, 'count'), message };
    throw invalidArgument('a repair', 'a kind, a count and a message', repair);
  });
}

function readList<Item>(value: unknown, name: string): Item[] {
  if (!Array.isArray(value)) throw invalidArgument(name, 'a list', value);
  return Array.from(value);
}
