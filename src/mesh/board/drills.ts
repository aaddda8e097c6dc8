/** Whether a drill file's holes meet their pads. Its origin often differs from the copper's. */
import { InputError } from "../../base/errors.ts";
import type { Hole } from "../layout/excellon.ts";
import {
  type Area,
  boundsOf,
  contains,
  distance,
  formatLength,
  formatPoint,
  indexed,
  minus,
  plus,
  type Point,
} from "../layout/plane.ts";

/** An offset fits if it puts this share of the holes on pads. */
const FITS = 0.9;

/** Offsets are tried on this many holes, and made from this many pads. */
const MOST = { holes: 200, pads: 20_000 };

/** What the holes should land on. */
export interface Targets {
  outline: Area;
  /** Of each layer that has a pattern. */
  copper: Area[];
  pads: Point[];
}

/**
 * The offset to add to the holes: that which is `given`, or else the only one that puts them on their
 * pads. Where that is unsure the file is refused. Warnings go to `warnings`.
 */
export function drillOffset(
  file: string,
  holes: readonly Hole[],
  given: Point | undefined,
  { outline, copper, pads }: Targets,
  warnings: string[],
): Point {
  const padsNear = indexed(pads, (pad) => [pad]);
  const onPad =
    (offset: Point) =>
    ({ at, end = at, diameter }: Hole): boolean =>
      padsNear([plus(at, offset), plus(end, offset)], diameter / 4).length > 0;
  const isAstray =
    (offset: Point) =>
    ({ at }: Hole): boolean =>
      !contains(outline, plus(at, offset)) ||
      (copper.length > 0 && !copper.some((area) => contains(area, plus(at, offset))));
  const sample = holes.filter((_, i) => i % Math.ceil(holes.length / MOST.holes) === 0);
  const share = (test: (hole: Hole) => boolean): number =>
    sample.filter(test).length / sample.length;

  let offset = given ?? [0, 0];
  const areAstray = share(isAstray(offset)) > 0.5;
  // One or two holes fit any pads, so they must show that they are lost by missing the copper.
  if (share(onPad(offset)) < 0.5 && (areAstray || holes.length > 2)) {
    const { min, max } = boundsOf(outline.flat());
    const corners: Point[] = [min, [min[0], max[1]], max, [max[0], min[1]]];
    const fits = (one: Point): boolean =>
      pads.length > 0
        ? sample.slice(0, 4).filter(onPad(one)).length >= Math.min(3, sample.length) &&
          share(onPad(one)) >= FITS
        : areAstray && share(isAstray(one)) === 0;
    const corner = corners.find(fits);
    const others = pads
      .slice(0, MOST.pads)
      .map((pad) => minus(pad, holes[0].at))
      .filter(fits);
    const best = corner ?? others[0];
    const cure =
      best &&
      `"drill: { file: ${JSON.stringify(file.split(/[/\\]/).at(-1))}, offset: [${best.map(formatLength).join(", ")}] }"`;
    const fault = `The holes of ${file} miss their pads`;
    const isSure =
      pads.length > 0 &&
      (corner ||
        (holes.length > 2 && others.every((one) => distance(one, best) < holes[0].diameter)));
    if (best && isSure && !given) {
      warnings.push(
        `${fault}, and meet them when moved by ${formatPoint(best)}, so they were moved. To say so, write ${cure}.`,
      );
      offset = best;
    } else if (best && !given) {
      throw new InputError(
        `${fault}, so it may count from another origin. One offset that would fit is in ${cure}.`,
      );
    } else if (best) warnings.push(`${fault}. They would meet them with ${cure}.`);
    else if (areAstray && !given) {
      throw new InputError(
        `${fault}, and no offset fits. They lie from ${span(holes.map(({ at }) => at))}, and the board from ${span([min, max])}. ` +
          'Check the file\'s unit and number format, or give an "offset".',
      );
    }
  }

  const lost =
    holes.length > MOST.pads
      ? []
      : holes.filter((hole) => !onPad(offset)(hole) && isAstray(offset)(hole));
  if (lost.length > 0) {
    const first = formatPoint(plus(lost[0].at, offset));
    warnings.push(
      `${lost.length} of the ${holes.length} plated holes of ${file} meet no pad or trace. The first is at ${first}.`,
    );
  }
  return offset;
}

function span(points: Point[]): string {
  const { min, max } = boundsOf(points);
  return `${formatPoint(min)} to ${formatPoint(max)}`;
}
