import type { Body } from 'cannon-es';

const OF_BODY = ['position', 'quaternion', 'type', 'sleepState', 'aabbNeedsUpdate', 'boundingRadius'];

interface Watched {
  owner: Record<string, unknown>;
  key: string;
  value: unknown;
}

/**
 * Notices the first write to an idle body's pose or state, so that queries need not look at it. Until then those members
 * of that one body are accessors; the write makes them plain again.
 */
export class Tripwire {
  private constructor(private readonly members: Watched[]) {}

  /** Null if a member is not a plain one, as when two bodies share a vector. */
  static lay(body: Body, onTrip: () => void): Tripwire | null {
    const members = [
      ...membersOf(body, OF_BODY),
      ...membersOf(body.position, 'xyz'),
      ...membersOf(body.quaternion, 'xyzw'),
    ];
    if (!members.every(isPlain)) return null;
    const tripwire = new Tripwire(members);
    for (const { owner, key, value } of members) {
      const set = (given: unknown): void => {
        if (given === value) return;
        tripwire.lift();
        owner[key] = given;
        onTrip();
      };
      Object.defineProperty(owner, key, { get: () => value, set });
    }
    return tripwire;
  }

  lift(): void {
    for (const { owner, key, value } of this.members) Object.defineProperty(owner, key, { value, writable: true });
  }
}

function membersOf(object: object, keys: Iterable<string>): Watched[] {
  const owner = object as Watched['owner'];
  return Array.from(keys, (key) => ({ owner, key, value: owner[key] }));
}

function isPlain({ owner, key }: Watched): boolean {
  const { writable, configurable } = Object.getOwnPropertyDescriptor(owner, key) ?? {};
  return writable === true && configurable === true;
}
