import type { Vec3 } from "../base/vector.ts";

const LEAF_SIZE = 8;

/** Below this depth ranges are simply halved, so that no grading can exhaust the stack. */
const DEEPEST_SPLIT = 200;

/** The box that reaches `radius` from a point along each axis. */
export function boxAround([x, y, z]: Vec3, radius: number): Float64Array {
  return Float64Array.of(x - radius, y - radius, z - radius, x + radius, y + radius, z + radius);
}

/** Whether `box` meets the one that starts at `at` in `boxes`. */
export function overlaps(box: Float64Array, boxes: ArrayLike<number>, at = 0): boolean {
  return (
    box[0] <= boxes[at + 3] &&
    box[3] >= boxes[at] &&
    box[1] <= boxes[at + 4] &&
    box[4] >= boxes[at + 1] &&
    box[2] <= boxes[at + 5] &&
    box[5] >= boxes[at + 2]
  );
}

/** A bounding volume hierarchy. A box is six numbers: the lowest x, y, z and then the highest. */
export class BoxTree {
  /** The original index of each of the boxes, which are sorted into leaves. */
  private readonly items: Uint32Array;
  /** For each node, depth first: its box. */
  private readonly bounds: number[] = [];
  /** For each node: its first box, the end of its boxes, and the node after its descendants. */
  private readonly links: number[] = [];

  /** Takes over `boxes` and reorders them. */
  constructor(private readonly boxes: Float64Array) {
    this.items = new Uint32Array(boxes.length / 6).map((_, item) => item);
    this.build(0, this.items.length, 0);
  }

  static ofPoints(points: readonly Vec3[]): BoxTree {
    const boxes = new Float64Array(6 * points.length);
    for (let i = 0; i < boxes.length; i++) boxes[i] = points[Math.floor(i / 6)][i % 3];
    return new BoxTree(boxes);
  }

  /** Calls `visit` with the index of each box that meets `box`. */
  search(box: Float64Array, visit: (item: number) => void): void {
    const { bounds, links, boxes, items } = this;
    for (let node = 0; 3 * node < links.length;) {
      const after = links[3 * node + 2];
      if (!overlaps(box, bounds, 6 * node)) node = after;
      else if (++node === after) {
        for (let i = links[3 * node - 3]; i < links[3 * node - 2]; i++) {
          if (overlaps(box, boxes, 6 * i)) visit(items[i]);
        }
      }
    }
  }

  private build(start: number, end: number, depth: number): void {
    const { bounds, links, boxes } = this;
    const node = links.length / 3;
    let [widest, width, middle] = [0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = 6 * start + axis; i < 6 * end; i += 6) {
        if (boxes[i] < low) low = boxes[i];
        if (boxes[i + 3] > high) high = boxes[i + 3];
      }
      if (axis === 0) bounds.push(0, 0, 0, 0, 0, 0);
      bounds[6 * node + axis] = low;
      bounds[6 * node + axis + 3] = high;
      if (high - low > width) [widest, width, middle] = [axis, high - low, (low + high) / 2];
    }
    links.push(start, end, 0);
    if (end - start > LEAF_SIZE) {
      let split = depth < DEEPEST_SPLIT ? this.partition(start, end, widest, middle) : start;
      if (split === start || split === end) split = (start + end) >> 1;
      this.build(start, split, depth + 1);
      this.build(split, end, depth + 1);
    }
    links[3 * node + 2] = links.length / 3;
  }

  /** Moves the boxes whose centres lie below `middle` to the front, and returns their end. */
  private partition(start: number, end: number, axis: number, middle: number): number {
    const { boxes, items } = this;
    const below = (i: number): boolean =>
      boxes[6 * i + axis] + boxes[6 * i + axis + 3] < 2 * middle;
    for (let i = start, j = end - 1; ; i++, j--) {
      while (i <= j && below(i)) i++;
      while (i < j && !below(j)) j--;
      if (i >= j) return i;
      for (let k = 0; k < 6; k++) swap(boxes, 6 * i + k, 6 * j + k);
      swap(items, i, j);
    }
  }
}

function swap(array: Float64Array | Uint32Array, i: number, j: number): void {
  const kept = array[i];
  array[i] = array[j];
  array[j] = kept;
}
