import { ImpingePlugin } from 'impinge/babylon';
import { onTestFinished } from 'vitest';
import { Stage } from './stage.js';

/** A stage on `ImpingePlugin` that lasts as long as the test. */
export function ourStage(options = {}) {
  const stage = new Stage(new ImpingePlugin(options));
  onTestFinished(() => stage.dispose());
  return stage;
}
