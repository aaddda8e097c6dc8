/** The polygons that stand for vias. */
import { circle, regularPolygon, stroke } from "../layout/figures.ts";
import {
  distance,
  distanceToAny,
  indexed,
  nearestOn,
  type Point,
  type Ring,
  type Segment,
} from "../layout/plane.ts";
import type { Copper } from "./copper.ts";
import { spans, type Via } from "./options.ts";
import { simplify } from "./simplify.ts";

/**
 * The radius through the corners of the regular polygon that has the capacitance and the inductance
 * of a circle of radius 1, by the number of corners: Γ(1 − 1/n) Γ(1 + 2/n) / Γ(1 + 1/n).
 */
const EQUIVALENT_RADIUS: Record<number, number> = { 3: 1.3689, 4: 1.1981, 8: 1.0488 };

/** A via this share of the wavelength in the board across is no longer thin. */
const THIN = 1 / 30;

/** The number of angles that a polygon is tried at. */
const TURNS = 12;

/** A corner within this share of the diameter of an edge of its own copper moves onto it. */
const SNAP = 0.2;

/** The polygon with the fewest corners that serves, turned to keep them away from the copper's edges. */
export function viaSections(
  vias: readonly Via[],
  { pieces, detail }: Copper,
  wavelength: number,
): Ring[] {
  const all = pieces.flatMap((piece) => piece.sides.map((side) => ({ side, piece })));
  const sidesNear = indexed(all, ({ side }) => side);
  return vias.map((via) => {
    const { at, end, diameter } = via;
    if (end || diameter > THIN * wavelength) {
      const exact = end ? stroke(at, end, diameter) : circle(at, diameter);
      return simplify([exact], Math.min(detail, diameter / 4))[0];
    }
    const near = sidesNear([at], 1.5 * diameter).filter(({ piece }) => spans(via, piece.layer));
    const [own, foreign] = [true, false].map((isOwn) =>
      near.filter(({ piece }) => piece.vias.includes(via) === isOwn).map(({ side }) => side),
    );
    const room = distanceToAny(foreign, at) / (diameter / 2);
    const corners = [3, 4].find((count) => EQUIVALENT_RADIUS[count] + 2 * SNAP < room) ?? 8;
    const clearance = (ring: Ring): number =>
      Math.min(...ring.map((p) => distanceToAny([...own, ...foreign], p)));
    const turned = Array.from({ length: TURNS }, (_, i) =>
      regularPolygon(
        at,
        (EQUIVALENT_RADIUS[corners] * diameter) / 2,
        corners,
        (2 * Math.PI * i) / (TURNS * corners),
      ),
    );
    const best = turned.reduce((a, b) => (clearance(b) > 1.001 * clearance(a) ? b : a));
    return best.map((corner) => snapped(corner, own, SNAP * diameter));
  });
}

function snapped(p: Point, sides: Segment[], reach: number): Point {
  const nearest = (points: Point[]): Point | undefined =>
    points.filter((q) => distance(p, q) < reach).sort((a, b) => distance(p, a) - distance(p, b))[0];
  return nearest(sides.flat()) ?? nearest(sides.map((side) => nearestOn(side, p))) ?? p;
}
