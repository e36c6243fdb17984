import { ImpingeError } from '../../math/errors.js';
import { readInteger } from '../../math/input.js';

/** Puts a mesh's name before the message of an `ImpingeError` that lacks it. Other errors pass unchanged. */
export function namingMesh(cause: unknown, mesh: { name: string } | undefined): unknown {
  if (!(cause instanceof ImpingeError) || !mesh || cause.message.includes(`mesh "${mesh.name}"`)) return cause;
  return new ImpingeError(cause.code, `For mesh "${mesh.name}": ${cause.message}`, { cause });
}

/** A member of one of Babylon's enums, which count from 0 up to `last`. */
export function readChoice<Choice extends number>(value: Choice, name: string, last: Choice): Choice {
  return readInteger(value, name, 0, last) as Choice;
}
