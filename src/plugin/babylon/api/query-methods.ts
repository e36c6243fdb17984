import { ConstraintMethods } from './constraint-methods.js';
export abstract class QueryMethods extends ConstraintMethods {}
