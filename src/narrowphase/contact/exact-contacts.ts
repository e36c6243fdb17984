import type { Pool } from '../../math/buffers.js';
import { Vec3 } from '../../math/vec3.js';
import { ExactMeasure } from '../exact/exact-measure.js';
import { BallMeshSprings } from './ball-mesh-springs.js';
import { BallPath } from './ball-path.js';
import { BallSprings } from './ball-springs.js';
import { BoxSprings } from './box-springs.js';
import { ContactQuery } from './contact-query.js';
import { FeatureCache } from './mesh-features.js';
import { MeshSprings } from './mesh-springs.js';
import { PatchReducer } from './patch-reducer.js';
import { RoundSprings } from './round/round-springs.js';
import type { ShapePair } from './shape-pair.js';
import { SoftSprings } from './soft-springs.js';
import type { Spring } from './spring.js';

/** A pair with the tolerances of its scale, in metres: see `ContactQuery`. */
export interface ScaledPair extends ShapePair {
  readonly margin: number;
  readonly slop: number;
}

/** Takes any two colliders to their springs, by the exact measure. */
export class ExactContacts {
  /** Whether some of the last springs came from a volume, and so hold for one step only. */
  hasVolumeSprings = false;
  private readonly query = new ContactQuery();
  private readonly measure = new ExactMeasure();
  private readonly ballPath = new BallPath(this.query);
  private readonly balls = new BallSprings(this.query, this.ballPath);
  private readonly ballAndMesh = new BallMeshSprings(this.query, this.ballPath, this.measure.meshes.windingOfB);
  private readonly boxes = new BoxSprings(this.query);
  private readonly features = new FeatureCache();
  private readonly meshes = new MeshSprings(this.query, this.measure, this.features);
  private readonly rounds = new RoundSprings(this.query, this.features, this.measure.orientation);
  private readonly soft = new SoftSprings(this.query, this.measure);
  private readonly reducer = new PatchReducer();
  private readonly arm = new Vec3();

  /** How far apart the last pair is known to be, if it has no springs. */
  get clearance(): number {
    return this.query.clearance;
  }

  /** The springs in world space. The list is only lent. */
  find(pair: ScaledPair): Pool<Spring> {
    const { query } = this;
    const { frame, springs } = query;
    springs.clear();
    const isSoft = (this.hasVolumeSprings = pair.stiffness < Infinity);
    query.margin = pair.margin;
    query.slop = pair.slop;
    query.clearance = 0;
    if ((!isSoft && this.balls.findInWorld(pair)) || !this.enterFrame(pair)) return springs;
    const { a, b } = frame;
    if (!isSoft && this.rounds.find()) this.reducer.reduce(springs, query.slop);
    else if (a.kind === 'ball') this.findBall(a.radius, isSoft);
    else if (a.kind === 'box' && b.kind === 'box' && !isSoft) this.boxes.find(a.halfSize, b.halfSize);
    else this.findMeshes(isSoft);
    for (let i = 0; i < springs.count; i++) {
      if (frame.isSwapped) springs.at(i).reverse();
      springs.at(i).place(frame.bInWorld);
    }
    return springs;
  }

  private findBall(radius: number, isSoft: boolean): void {
    const { frame, springs } = this.query;
    const { b } = frame;
    this.ballPath.begin(radius);
    if (b.kind === 'ball') this.balls.findOnBall(b.radius);
    else if (b.kind === 'box') this.balls.findOnBox(b.halfSize);
    else {
      this.measure.trianglePairs.b.mesh = b.mesh;
      this.ballAndMesh.find(b.mesh, b.kind === 'sheet');
      this.reducer.reduce(springs, radius / 100);
    }
    if (isSoft) this.soft.fitCaps(radius);
  }

  private findMeshes(isSoft: boolean): void {
    const { frame, springs, slop } = this.query;
    const { found } = this.meshes.features;
    this.meshes.findFeatures(isSoft);
    // Two sheets cannot tell when they have passed through each other, so they are kept a little apart.
    const skin = frame.a.kind === 'sheet' && frame.b.kind === 'sheet' ? slop / 2 : 0;
    for (let i = 0; i < found.count; i++) {
      const { onA, onB, normal, gap } = found.at(i);
      springs.next().between(onA, onB, normal).depth = skin - gap;
    }
    this.reducer.reduce(springs, slop);
    if (isSoft) this.soft.coverFootprint();
    if (this.meshes.addRegions(isSoft)) this.hasVolumeSprings = true;
  }

  private enterFrame(pair: ScaledPair): boolean {
    const { query, arm } = this;
    const { frame, motion } = query;
    if (!frame.set(pair.a, pair.b, pair.margin + arm.difference(pair.a.shift, pair.b.shift).length())) return false;
    const a = frame.isSwapped ? pair.b : pair.a;
    const b = frame.isSwapped ? pair.a : pair.b;
    const { position, rotation } = frame.bInWorld;
    motion.shift.difference(a.shift, b.shift);
    motion.shift.add(arm.cross(a.turn, arm.difference(position, a.pose.position)));
    motion.shift.subtract(arm.cross(b.turn, arm.difference(position, b.pose.position)));
    rotation.applyTransposed(motion.shift, motion.shift);
    motion.angle = rotation.applyTransposed(arm.difference(a.turn, b.turn), motion.turn).length();
    return true;
  }
}
