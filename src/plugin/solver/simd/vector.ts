import type { Lanes } from './lanes.js';

/** Anything that holds lanes by number: a record in memory, or one for each lane. */
export interface Fields {
  get(index: number): Lanes;
  set(index: number, value: Lanes): void;
}

/** A short vector in each lane. */
export class Vector {
  constructor(readonly parts: Lanes[]) {}

  static read(fields: Fields, first: number, length = 3): Vector {
    return new Vector(Array.from({ length }, (_, i) => fields.get(first + i)));
  }

  write(fields: Fields, first: number): void {
    this.parts.forEach((part, i) => fields.set(first + i, part));
  }

  map(change: (part: Lanes, index: number) => Lanes): Vector {
    return new Vector(this.parts.map(change));
  }

  plus({ parts }: Vector): Vector {
    return this.map((part, i) => part.plus(parts[i]));
  }

  minus({ parts }: Vector): Vector {
    return this.map((part, i) => part.minus(parts[i]));
  }

  /** By one factor, or part by part. */
  times(factor: Lanes | Vector): Vector {
    return this.map((part, i) => part.times(factor instanceof Vector ? factor.parts[i] : factor));
  }

  /** Over the parts that this one has. */
  dot(other: Vector): Lanes {
    return this.times(other).parts.reduce((sum, part) => sum.plus(part));
  }

  cross({ parts: b }: Vector): Vector {
    const a = this.parts;
    return this.map((_, i) => a[(i + 1) % 3].times(b[(i + 2) % 3]).minus(a[(i + 2) % 3].times(b[(i + 1) % 3])));
  }

  /** Its dot products with the rows of a matrix. */
  along(rows: Vector[]): Vector {
    return new Vector(rows.map((row) => this.dot(row)));
  }

  /** The sum of the columns of a matrix, with its parts as their weights. */
  combine(columns: Vector[]): Vector {
    return this.parts.map((weight, i) => columns[i].times(weight)).reduce((sum, column) => sum.plus(column));
  }

  assign({ parts }: Vector): void {
    this.parts.forEach((part, i) => part.assign(parts[i]));
  }
}
