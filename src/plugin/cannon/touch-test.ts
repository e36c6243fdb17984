import type { World } from 'cannon-es';
import { Vec3 } from '../../math/vec3.js';
import { DEPTH, NORMAL, POINT, SPAN } from '../solver/manifold.js';
import type { ContactPair } from './contact-pair.js';
import type { Proxy } from './proxy.js';

/** Share of the slop within which bodies begin to touch. They cease to at the whole of it. */
const TOUCH_SHARE = 0.05;
/** Gravity moves a body by a little under this share of g·dt² in the passes of one step. */
const DROP_SHARE = 0.625;
/** Share of a step within which two impacts are at the same time. */
const SAME_TIME = 0.02;

/**
 * Tells, before the solver runs, which pairs touch in this step. A spring stops a body in the very step in which it
 * arrives, so that is when listeners must hear of it, while the body still has its speed.
 */
export class TouchTest {
  private readonly point = new Vec3();
  private readonly normal = new Vec3();
  private readonly vector = new Vec3();

  constructor(private readonly world: World) {}

  /** Sets the pair's time of impact: 0 if it touches already. */
  findImpact(pair: ContactPair): void {
    const { a, b, manifold } = pair;
    const reach = pair.isTouching && !pair.isSensor ? pair.slop : TOUCH_SHARE * pair.slop;
    pair.impact = 0;
    for (let i = 0; i < manifold.count; i++) if (manifold.get(i, DEPTH) > -reach) return;

    pair.impact = Infinity;
    // A sensor waits for the overlap, unless the body would be through it by then.
    if (pair.isSensor && a.link.stride + b.link.stride < Math.min(a.thickness, b.thickness)) return;
    let isAcrossGap = false;
    for (let i = 0; i < manifold.count; i++) {
      const gap = -manifold.get(i, DEPTH);
      manifold.read(i, NORMAL, this.normal);
      manifold.read(i, POINT, this.point);
      let closing = this.advance(a);
      this.point.add(manifold.read(i, SPAN, this.vector));
      closing -= this.advance(b);
      if (!(closing > gap) || gap / closing >= pair.impact) continue;
      pair.impact = gap / closing;
      isAcrossGap = gap > pair.margin;
    }
    if (!isAcrossGap || pair.isSensor) return;
    a.link.firstImpact = Math.min(a.link.firstImpact, pair.impact);
    b.link.firstImpact = Math.min(b.link.firstImpact, pair.impact);
  }

  /** A bullet does not touch what lies behind the wall that it strikes first. */
  isTouching({ a, b, impact }: ContactPair): boolean {
    if (impact === 0 || impact > 1) return impact === 0;
    const faster = a.link.stride > b.link.stride ? a.link : b.link;
    return impact <= faster.firstImpact + SAME_TIME;
  }

  /** How far the proxy's point will move along the normal. */
  private advance({ link, shift, turn, pose }: Proxy): number {
    const { vector, normal } = this;
    if (link.wasAsleep) return 0;
    const { gravity, dt } = this.world;
    const fall = link.isDynamic ? DROP_SHARE * dt * dt * vector.copy(gravity).dot(normal) : 0;
    return fall + vector.cross(turn, vector.difference(this.point, pose.position)).add(shift).dot(normal);
  }
}
