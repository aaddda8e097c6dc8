// The piecewise cubics of src/physics/grid.ts. Four samples in time are one vector.

@unmanaged
export class Grid {
  planes: i32;
  rows: i32;
  times: i32;
  /** f32, as [plane][row][time]. */
  values: usize;
}

export function interpolate(grid: Grid, plane: f64, row: f64, time: f64): f64 {
  if (!(time >= 0 && time <= grid.times - 1)) return 0;
  const i = panelOf(plane, grid.planes),
    j = panelOf(row, grid.rows),
    k = panelOf(time, grid.times);
  const rowBytes = <usize>grid.times * 4,
    planeBytes = rowBytes * grid.rows;
  const first = grid.values + planeBytes * i + rowBytes * j + <usize>k * 4;
  let samples = v128.load(first);
  if (grid.rows > 1) {
    const across = lagrange(row - j);
    samples = combine(first, rowBytes, across);
    if (grid.planes > 1) {
      samples = weighted(
        lagrange(plane - i),
        samples,
        combine(first + planeBytes, rowBytes, across),
        combine(first + 2 * planeBytes, rowBytes, across),
        combine(first + 3 * planeBytes, rowBytes, across),
      );
    }
  }
  const terms = f32x4.mul(samples, lagrange(time - k));
  return (
    f32x4.extract_lane(terms, 0) +
    f32x4.extract_lane(terms, 1) +
    (f32x4.extract_lane(terms, 2) + f32x4.extract_lane(terms, 3))
  );
}

/** The first of the four samples round a place. */
@inline
function panelOf(place: f64, size: i32): i32 {
  return max(0, min(3 * (<i32>place / 3), size - 4));
}

/** The weights of the samples at 0, 1, 2 and 3. Beyond them the value is constant. */
@inline
function lagrange(place: f64): v128 {
  const u = f32x4.splat(<f32>max(0.0, min(place, 3.0)));
  return f32x4.mul(
    f32x4.mul(f32x4.sub(u, f32x4(1, 0, 0, 0)), f32x4.sub(u, f32x4(2, 2, 1, 1))),
    f32x4.mul(f32x4.sub(u, f32x4(3, 3, 3, 2)), f32x4(-1.0 / 6, 0.5, -0.5, 1.0 / 6)),
  );
}

/** Of four vectors that lie `stride` bytes apart. */
@inline
function combine(at: usize, stride: usize, weights: v128): v128 {
  const next = at + stride;
  return weighted(
    weights,
    v128.load(at),
    v128.load(next),
    v128.load(next + stride),
    v128.load(next + 2 * stride),
  );
}


@inline
function weighted(w: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(
    f32x4.add(
      f32x4.mul(a, f32x4.shuffle(w, w, 0, 0, 0, 0)),
      f32x4.mul(b, f32x4.shuffle(w, w, 1, 1, 1, 1)),
    ),
    f32x4.add(
      f32x4.mul(c, f32x4.shuffle(w, w, 2, 2, 2, 2)),
      f32x4.mul(d, f32x4.shuffle(w, w, 3, 3, 3, 3)),
    ),
  );
}
