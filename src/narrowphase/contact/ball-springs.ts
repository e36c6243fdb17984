import { Vec3 } from '../../math/vec3.js';
import type { BallPath, ConvexPiece } from './ball-path.js';

class BoxPiece implements ConvexPiece {
  readonly half = new Vec3();

  closestPoint({ x, y, z }: Vec3, out: Vec3): void {
    const { half } = this;
    out.x = Math.max(-half.x, Math.min(x, half.x));
    out.y = Math.max(-half.y, Math.min(y, half.y));
    out.z = Math.max(-half.z, Math.min(z, half.z));
  }
}

class BallPiece implements ConvexPiece {
  radius = 0;

  closestPoint(point: Vec3, out: Vec3): void {
    out.copy(point).scale(Math.min(this.radius / point.length(), 1));
  }
}

/** The spring between a ball and another ball or a box, in closed form. The path must have begun. */
export class BallSprings {
  private readonly box = new BoxPiece();
  private readonly ball = new BallPiece();

  constructor(private readonly path: BallPath) {}

  findOnBall(radius: number): void {
    const { path, ball } = this;
    ball.radius = radius;
    const distance = path.start.length();
    if (distance <= radius) {
      if (distance > 0) path.normal.copy(path.start).scale(-1 / distance);
      else path.normal.set(0, -1, 0);
      path.closest.copy(path.normal).scale(-radius);
    } else if (!path.approach(ball)) return;
    path.addSpring();
  }

  findOnBox(half: Vec3): void {
    const { path, box } = this;
    const { x, y, z } = path.start;
    const insideX = half.x - Math.abs(x);
    const insideY = half.y - Math.abs(y);
    const insideZ = half.z - Math.abs(z);
    const inside = Math.min(insideX, insideY, insideZ);
    box.half.copy(half);
    if (inside >= 0) {
      if (inside === insideY) path.normal.set(0, y < 0 ? 1 : -1, 0);
      else if (inside === insideX) path.normal.set(x < 0 ? 1 : -1, 0, 0);
      else path.normal.set(0, 0, z < 0 ? 1 : -1);
      path.closest.copy(path.start).addScaled(path.normal, -inside);
    } else if (!path.approach(box)) return;
    path.addSpring();
  }
}
