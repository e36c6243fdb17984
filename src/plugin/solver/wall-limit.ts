import { Vec3 } from '../../math/vec3.js';
import { type BodyStates, INVERSE_MASS, SHIFT, SLOT_SIZE } from './body-states.js';
import * as Row from './contact-rows.js';
import { PatchVector } from './patch-vector.js';

/** A heavy body can press a light one further than its contacts hold. What cannot give way has the last word. */
export class WallLimit {
  private readonly motion = new PatchVector();
  private readonly freedom = new Vec3();
  private readonly vector = new Vec3();

  constructor(
    private readonly bodies: BodyStates,
    private readonly contacts: Row.ContactRows,
  ) {}

  /** True if it has moved a body. */
  apply(): boolean {
    const { contacts } = this;
    const { rows, patches } = contacts;
    let hasMoved = false;
    for (let patch = 0; patch < contacts.patchCount; patch++) {
      const sinkLimit = patches[patch * Row.PATCH_SIZE + Row.SINK_LIMIT];
      if (sinkLimit === Infinity) continue;
      for (let row = contacts.firstRow(patch); row < contacts.endRow(patch); row += Row.ROW_SIZE) {
        const least = Math.min(-sinkLimit, rows[row + Row.FIRST_GAP]);
        if (rows[row + Row.GAP] >= least) continue;
        this.lift(patch, row, least);
        hasMoved = true;
      }
    }
    return hasMoved;
  }

  private lift(patch: number, row: number, gap: number): void {
    const { bodies, motion, freedom, vector } = this;
    const { rows, links, patches } = this.contacts;
    const a = links[patch * Row.LINK_SIZE + Row.BODY_A];
    const b = links[patch * Row.LINK_SIZE + Row.BODY_B];
    motion.measure(bodies.data, a + SHIFT, b + SHIFT, patches, patch * Row.PATCH_SIZE);
    const parted = motion.parting + rows[row + Row.LEVER] * motion.roll + rows[row + Row.LEVER + 1] * motion.pitch;
    const missing = gap - rows[row + Row.FIRST_GAP] - parted;
    const liftsA = freedom.read(bodies.data, a + INVERSE_MASS).lengthSquared() > 0;
    const slot = (liftsA ? a : b) / SLOT_SIZE;
    const { x, y, z } = bodies.read(slot, INVERSE_MASS, freedom);
    if (!(missing > 0 && x + y + z > 0)) return;
    freedom.multiply(vector.read(patches, patch * Row.PATCH_SIZE + Row.NORMAL));
    freedom.scale((liftsA ? -missing : missing) / Math.max(x, y, z));
    bodies.write(slot, SHIFT, bodies.read(slot, SHIFT, vector).add(freedom));
  }
}
