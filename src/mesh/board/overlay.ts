/** Lays the edges of all layers over one another, so that none crosses another. */
import {
  between,
  distance,
  distanceTo,
  indexed,
  meeting,
  type Point,
  type Rectangle,
  type Segment,
  shareAlong,
} from "../layout/plane.ts";
import { stepsOf } from "../layout/figures.ts";

/** Joining near points can make new crossings, which a further round resolves. */
const MOST_ROUNDS = 8;

/** A segment, with a bit for each of the areas and feeds that it belongs to. */
export interface Line {
  ends: Segment;
  owners: bigint;
}

/**
 * The lines, divided wherever they cross or come within `snap` of an end. Ends that coincide are
 * one object. Two sides of one area that fall together cancel. The rectangle round them stays straight.
 */
export function overlay(given: readonly Line[], snap: number, { min, max }: Rectangle): Line[] {
  const [cells, numbers] = [new Map<string, Point[]>(), new Map<Point, number>()];
  const onWall = (x: number, axis: number): number =>
    [min[axis], max[axis]].find((wall) => Math.abs(x - wall) < 2 * snap) ?? x;
  const intern = ([x, y]: Point): Point => {
    const p: Point = [onWall(x, 0), onWall(y, 1)];
    const [column, row] = p.map((x) => Math.floor(x / snap));
    for (let i = 0; i < 9; i++) {
      const cell = cells.get(`${column + (i % 3) - 1} ${row + Math.floor(i / 3) - 1}`);
      const known = cell?.find((q) => distance(p, q) <= snap);
      if (known) return known;
    }
    cells.set(`${column} ${row}`, [...(cells.get(`${column} ${row}`) ?? []), p]);
    numbers.set(p, numbers.size);
    return p;
  };

  let lines = given.map(({ ends, owners }): Line => ({
    ends: [intern(ends[0]), intern(ends[1])],
    owners,
  }));
  for (let round = 0, isChanged = true; isChanged && round < MOST_ROUNDS; round++) {
    const near = indexed(lines, ({ ends }) => ends);
    const joined = new Map<string, Line>();
    isChanged = false;
    for (const { ends, owners } of lines) {
      if (ends[0] === ends[1]) continue;
      const stops = new Set<Point>();
      for (const { ends: other } of near(ends, snap)) {
        const touching = other.filter((p) => distanceTo(ends, p) <= snap);
        const crosses = meeting(ends, other).every((share) => share > 0 && share < 1);
        const isClear = touching.length === 0 && ends.every((p) => distanceTo(other, p) > snap);
        for (const p of touching) stops.add(p);
        if (crosses && isClear) stops.add(intern(between(...ends, meeting(ends, other)[0])));
      }
      const inner = [...stops].filter((p) => !ends.includes(p) && shareAlong(ends, p) % 1 > 0);
      inner.sort((p, q) => shareAlong(ends, p) - shareAlong(ends, q));
      isChanged ||= inner.length > 0;
      for (const part of stepsOf([ends[0], ...inner, ends[1]])) {
        const key = part
          .map((p) => numbers.get(p)!)
          .sort()
          .join();
        joined.set(key, { ends: part, owners: owners ^ (joined.get(key)?.owners ?? 0n) });
      }
    }
    lines = [...joined.values()].filter(({ owners }) => owners);
  }
  return lines;
}
