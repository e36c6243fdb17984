/** A seeded source of numbers in [0, 1), with the usual geometric draws. */
export function seeded(seed) {
  let state = seed >>> 0;
  const next = () => {
    state = (state + 0x9e3779b9) >>> 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
  const between = (low, high) => low + (high - low) * next();
  const onSphere = (dimensions) => {
    for (;;) {
      const point = Array.from({ length: dimensions }, () => between(-1, 1));
      const length = Math.sqrt(point.reduce((sum, part) => sum + part * part, 0));
      if (length > 0.1 && length <= 1) return point.map((part) => part / length);
    }
  };
  return {
    next,
    between,
    point: (reach) => [between(-reach, reach), between(-reach, reach), between(-reach, reach)],
    direction: () => onSphere(3),
    quaternion: () => onSphere(4),
  };
}
