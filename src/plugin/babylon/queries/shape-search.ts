export type ShapeHit = any;
export class ShapeSearch {
  constructor(..._: any[]) {}
  near(..._: any[]): ShapeHit[] {
    throw new Error('unfinished');
  }
  cast(..._: any[]): ShapeHit[] {
    throw new Error('unfinished');
  }
}
