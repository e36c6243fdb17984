import { init } from 'impinge';
import { ImpingePlugin } from 'impinge/babylon';
import { describe, expect, test } from 'vitest';
import { bodies } from './scenes/bodies.js';
import { constraints } from './scenes/constraints.js';
import { events } from './scenes/events.js';
import { queries } from './scenes/queries.js';
import { shapes } from './scenes/shapes.js';
import { tools } from './scenes/tools.js';
import { flatten } from './support/comparison.js';
import { havokPlugin, Stage } from './support/stage.js';

await init();

function outcomeOn(plugin, play) {
  const stage = new Stage(plugin);
  const outcome = flatten(play(stage));
  stage.dispose();
  return outcome;
}

describe.each(Object.entries({ shapes, bodies, constraints, events, queries, tools }))(
  '%s, as on Havok',
  (_, scenes) => {
    test.each(Object.entries(scenes))('%s', async (_, [tolerance, play]) => {
      const theirs = outcomeOn(await havokPlugin(), play);
      const ours = outcomeOn(new ImpingePlugin(), play);
      const agrees = (a, b) =>
        typeof a === 'number' && typeof b === 'number' ? Math.abs(a - b) <= tolerance : a === b;
      const differences = Object.keys({ ...theirs, ...ours })
        .filter((key) => !agrees(ours[key], theirs[key]))
        .map((key) => `${key}: ${ours[key]}, but Havok has ${theirs[key]}`);
      expect(Object.keys(theirs)).not.toHaveLength(0);
      expect(differences).toEqual([]);
    });
  },
);
