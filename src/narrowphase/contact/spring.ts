import { Vec3 } from '../../math/vec3.js';

/**
 * One point of a contact, as a measure finds it. It pushes B along `normal`, and A the other way, with a force of
 * κ · area · depth, so the springs of an overlap have areas and depths whose products add up to its volume.
 */
export class Spring {
  /** Midway between the two surfaces. */
  readonly point = new Vec3();
  /** Of unit length, from A to B. */
  readonly normal = new Vec3();
  /** In metres. Negative across a gap, where the spring waits for the bodies to close it. */
  depth = 0;
  /** In square metres. */
  area = 0;
}
