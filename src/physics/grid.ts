/**
 * A function of time and of up to two coordinates, given by samples. Along each axis, every three
 * intervals are a panel, on which it is the cubic through their four samples. So a kink or a jump
 * may lie between panels. It is constant beyond its planes and its rows, and zero beyond its times.
 */
export interface Grid {
  /** Each is 1 more than a multiple of 3. A grid of one row has one plane. */
  sizes: readonly [planes: number, rows: number, times: number];
  /** As [plane][row][time]. */
  values: Float32Array;
}

export function interpolate({ sizes, values }: Grid, ...place: [number, number, number]): number {
  if (!(place[2] >= 0 && place[2] <= sizes[2] - 1)) return 0;
  const along = (axis: number, start: number): number => {
    if (axis === 3) return values[start];
    const size = sizes[axis];
    if (size === 1) return along(axis + 1, start);
    const first = Math.max(0, Math.min(3 * Math.floor(place[axis] / 3), size - 4));
    const u = Math.max(0, Math.min(place[axis] - first, 3));
    const at = (i: number): number => along(axis + 1, start * size + first + i);
    return (
      ((u - 1) * (u - 2) * (u * at(3) - (u - 3) * at(0))) / 6 +
      (u * (u - 3) * ((u - 2) * at(1) - (u - 1) * at(2))) / 2
    );
  };
  return along(0, 0);
}
