export const listOf = (vector) => (Array.isArray(vector) ? vector : [vector.x, vector.y, vector.z]);

export const along = (point, direction, distance) =>
  listOf(point).map((part, axis) => part + distance * listOf(direction)[axis]);

export const dot = (a, b) => listOf(a).reduce((sum, part, axis) => sum + part * listOf(b)[axis], 0);

export const lengthOf = (vector) => Math.sqrt(dot(vector, vector));

export const unit = (vector) => along([0, 0, 0], vector, 1 / lengthOf(vector));
