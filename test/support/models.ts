import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

/** Public test data is not part of the repository: it is read from IMPINGE_DATA, or from beside the checkout. */
export const dataFolder = resolve(process.env.IMPINGE_DATA ?? resolve(import.meta.dirname, '../../../shared/data'));

export const hasModels = existsSync(resolve(dataFolder, 'meshes'));

/** The title of a suite that reads the public data, which says so when it is skipped. */
export const needingModels = (title: string) =>
  hasModels ? title : `${title} (skipped: the public test data is absent)`;

/** `{ positions, indices }` of a public model, as it was published. */
export const readModel = (name: string) =>
  JSON.parse(readFileSync(resolve(dataFolder, 'meshes', `${name}.json`), 'utf8'));
