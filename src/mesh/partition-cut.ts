import { OUTSIDE } from "./mesh.ts";

/** What a bisection is to achieve. */
interface Goal {
  /** Of the two sides. No other element has either. */
  labels: readonly [number, number];
  /** Of the first side. */
  weight: number;
  /** The elements that each side must keep. */
  fewest: readonly [number, number];
}

/** A move changes the cut by at most an element's faces. */
const FACES = 4;

/** The share of its weight by which a side may miss its goal. Recursion adds these up. */
const SLACK = 0.001;

/** A pass ends after this many moves that have not made the cut smaller. */
const PATIENCE = 300;
const MOST_PASSES = 12;

/** The faces between two sides of some elements, and the means to make them fewer. */
export class Cut {
  readonly labels: Int32Array;
  private readonly moved: Uint8Array;

  constructor(
    private readonly neighbours: Int32Array,
    private readonly weights: Float32Array,
  ) {
    this.labels = new Int32Array(weights.length);
    this.moved = new Uint8Array(weights.length);
  }

  /** Puts the first `size` members on one side and the rest on the other. Counts the faces between. */
  place(members: Uint32Array, size: number, { labels }: Goal): number {
    for (let i = 0; i < members.length; i++) this.labels[members[i]] = labels[i < size ? 0 : 1];
    let faces = 0;
    for (let i = 0; i < size; i++) faces += this.facing(members[i], labels[1]);
    return faces;
  }

  /** Shrinks the cut. Moves the first side's members to the front, and counts them. */
  smooth(members: Uint32Array, goal: Goal): number {
    for (let pass = 0; pass < MOST_PASSES && this.improve(members, goal);) pass++;
    let size = 0;
    members.forEach((element, i) => {
      if (this.labels[element] !== goal.labels[0]) return;
      members[i] = members[size];
      members[size++] = element;
    });
    return size;
  }

  /**
   * A pass of Fiduccia and Mattheyses's method: the heavier side gives up its best element, for
   * better or worse and each only once, and then the moves after the smallest cut are undone.
   */
  private improve(members: Uint32Array, goal: Goal): boolean {
    const { labels, weights, moved, neighbours } = this;
    const gainOf = (element: number, side: number): number =>
      this.facing(element, goal.labels[1 - side]) - this.facing(element, goal.labels[side]);
    /** For each side and gain. An entry whose gain has changed is passed over. */
    const stacks = [0, 1].map(() => Array.from({ length: 2 * FACES + 1 }, (): number[] => []));
    const offer = (element: number): void => {
      const side = goal.labels.indexOf(labels[element]);
      if (side < 0 || moved[element] || !this.facing(element, goal.labels[1 - side])) return;
      stacks[side][FACES + gainOf(element, side)].push(element);
    };
    const best = (side: number): number | undefined => {
      for (let gain = FACES; gain >= -FACES; gain--) {
        for (let element; (element = stacks[side][FACES + gain].pop()) !== undefined;) {
          if (!moved[element] && gainOf(element, side) === gain) return element;
        }
      }
    };

    const sizes = [0, 0];
    let excess = -goal.weight;
    for (const element of members) {
      const isFirst = labels[element] === goal.labels[0];
      sizes[isFirst ? 0 : 1]++;
      if (isFirst) excess += weights[element];
      offer(element);
    }
    const slack = Math.max(Math.abs(excess), SLACK * goal.weight);
    const moves: number[] = [];
    let [gained, most, kept] = [0, 0, 0];
    while (moves.length - kept < PATIENCE) {
      const side = excess > 0 ? 0 : 1;
      const element = sizes[side] > goal.fewest[side] ? best(side) : undefined;
      if (element === undefined) break;
      gained += gainOf(element, side);
      labels[element] = goal.labels[1 - side];
      moved[element] = 1;
      moves.push(element);
      sizes[side]--;
      sizes[1 - side]++;
      excess += side === 0 ? -weights[element] : weights[element];
      for (let face = FACES * element; face < FACES * (element + 1); face++) {
        if (neighbours[face] !== OUTSIDE) offer(neighbours[face] >> 2);
      }
      if (gained > most && Math.abs(excess) <= slack) [most, kept] = [gained, moves.length];
    }
    moves.forEach((element, i) => {
      moved[element] = 0;
      if (i >= kept) labels[element] = goal.labels[0] + goal.labels[1] - labels[element];
    });
    return kept > 0;
  }

  /** How many of an element's neighbours have a label. */
  private facing(element: number, label: number): number {
    let count = 0;
    for (let face = FACES * element; face < FACES * (element + 1); face++) {
      const other = this.neighbours[face];
      if (other !== OUTSIDE && this.labels[other >> 2] === label) count++;
    }
    return count;
  }
}
