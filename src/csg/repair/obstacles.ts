import { Aabb } from '../../math/aabb.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { NO_TWIN, triangleOf } from '../mesh/mesh-topology.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Obstacle } from './bent-cap.js';
import { touchingDistance } from './meetings.js';
import type { Rim } from './rim.js';
import { toTriangleMesh } from './soup.js';
import type { Surface } from './surface.js';
import { CROSSING, TriangleMeeting } from './triangle-meeting.js';

/** What a cap must not pass through: the faces of its own part. Other parts are merged with it later. */
export class Obstacles {
  private readonly mesh: TriangleMesh;
  private readonly parts = new DisjointSets();
  private readonly meeting: TriangleMeeting;
  private readonly box = new Aabb();

  constructor(surface: Surface) {
    this.mesh = toTriangleMesh(surface);
    this.meeting = new TriangleMeeting(touchingDistance(this.mesh.bounds));
    for (let triangle = 0; triangle < this.mesh.triangleCount; triangle++) this.parts.add();
    surface.twins.forEach((twin, halfEdge) => {
      if (twin !== NO_TWIN && twin < halfEdge) this.parts.join(triangleOf(twin), triangleOf(halfEdge));
    });
  }

  round(rim: Rim): Obstacle {
    const { mesh, parts, meeting, box } = this;
    const part = parts.find(triangleOf(rim.halfEdges[0]));
    const { corners, normal } = meeting.first;
    return (a, b, c) => {
      corners.a.copy(a);
      corners.b.copy(b);
      corners.c.copy(c);
      corners.areaNormal(normal).normalize();
      let isBlocked = false;
      mesh.bvh.searchBox(box.clear().include(a).include(b).include(c), {
        visit(triangle) {
          if (isBlocked || parts.find(triangle) !== part) return;
          meeting.second.load(mesh, triangle);
          isBlocked = meeting.classify(true) === CROSSING;
        },
      });
      return isBlocked;
    };
  }
}
