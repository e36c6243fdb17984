import type { EngineName } from './engines/engine.js';
import type { Measurement } from './measure.js';
import { meshTargets } from './meshes.js';

/** By work, then by engine. A cell that crashed holds its error. */
export type Results = Record<string, Partial<Record<EngineName, Measurement | { error: string }>>>;

export interface Target {
  name: string;
  value: number;
  must: number;
  aim?: number;
}

/** What impinge's costs must stay within, and what they aim for, as far as one run has the cells for them. */
export function targetsOf(results: Results, downloadBytes = NaN): Target[] {
  const read = (work: string, engine: EngineName, field: 'cpuMs' | 'worldBytes' | 'garbageBytes' = 'cpuMs'): number => {
    const cell = results[work]?.[engine];
    return cell && !('error' in cell) && !cell.stoppedAfterSteps ? (cell[field] ?? NaN) : NaN;
  };
  const against = (work: string, peer: EngineName, must: number, aim?: number): Target => ({
    name: `${work}: time × ${peer}`,
    value: read(work, 'impinge') / read(work, peer),
    must,
    aim,
  });
  const againstFastest = (work: string, must = Infinity, aim?: number): Target => ({
    name: `${work}: time × the fastest peer`,
    value: read(work, 'impinge') / Math.min(read(work, 'havok'), read(work, 'rapier'), read(work, 'jolt')),
    must,
    aim,
  });
  const scaling = (name: string, field: 'cpuMs' | 'worldBytes', must: number): Target => ({
    name: `ten times the bodies: ${name} × our own`,
    value: read('pile-10x', 'impinge', field) / read('pile', 'impinge', field),
    must,
  });
  return [
    ...['rings', 'models'].map((work) => against(work, 'rapier', 1, 0.25)),
    ...['pile', 'pyramid'].flatMap((work) => [
      against(work, 'rapier', 1.5),
      against(work, 'cannon-es', 0.15),
      againstFastest(work, Infinity, 1),
    ]),
    againstFastest('carve', 0.1),
    againstFastest('carve-chunked', 1),
    ...['rays', 'rays-carved'].map((work) => against(work, 'jolt', 1, 0.33)),
    ...['safety', 'safety-carved'].map((work) => against(work, 'three-mesh-bvh', 1, 0.33)),
    scaling('time', 'cpuMs', 13),
    scaling('memory', 'worldBytes', 11),
    ...['static', 'asleep'].map((kind) => ({
      name: `10,000 idle bodies, ${kind}: ms more a step`,
      value: read(`idle-${kind}`, 'impinge') - read('idle-none', 'impinge'),
      must: 1,
    })),
    {
      name: 'a steady step of the pile: KB of garbage',
      value: read('pile', 'impinge', 'garbageBytes') / 1e3,
      must: 100,
      aim: 0,
    },
    ...meshTargets(results),
    { name: 'impinge/cannon: KB gzipped', value: downloadBytes / 1e3, must: 100 },
  ].filter(({ value }) => !Number.isNaN(value));
}
