/** What a far field takes the space outside its surface to be. */
import { InputError } from "../../base/errors.ts";
import { dot, formatVector, scale, subtract } from "../../base/vector.ts";
import { isParallel } from "../../physics/waves/frame.ts";
import { isTransparent, reversed, type Stack } from "../../physics/waves/stack.ts";
import { liesIn, planeTolerance } from "../../physics/waves/find-walls.ts";
import type { Headline } from "../../solver/monitor.ts";
import type { Exterior } from "./exterior.ts";
import { describePlace, describePlane, PERPENDICULAR } from "./images.ts";
import { seenFrom } from "./layered-radiation.ts";
import { type Space, surroundings } from "./radiation.ts";

/** With a plane wave, the layers must be the wave's own: the scattered field is what they do not account for. */
export function spaceOutside({ problem, surface, planes, wave, layering }: Exterior): Space {
  const lossy = planes.find(({ load }) => load);
  let layers = wave ? wave.stack : layering.stack;
  if (!layers?.interfaces.length) {
    const medium = surroundings(problem, surface, wave ? undefined : layering.flaw);
    if (!lossy) return { medium, planes };
    layers = {
      normal: lossy.normal,
      interfaces: [],
      materials: [medium],
      tolerance: planeTolerance(problem),
    };
  }
  const { normal } = layers;
  const end = planes.find((plane) => isParallel(plane.normal, normal));
  const sides = planes.filter((plane) => plane !== end);
  const odd = sides.find(
    (plane) => plane.load || Math.abs(dot(plane.normal, normal)) > PERPENDICULAR,
  );
  if (odd) {
    throw new InputError(
      `A far field cannot take the wall of ${describePlane(odd)}. Beside layers or a lossy ground, a wall must be ` +
        "pec or pmc, and at right angles to them.",
    );
  }
  if (!end) return { stack: layers, planes };
  const stack = dot(normal, end.normal) > 0 ? layers : reversed(layers);
  return end.isSymmetry
    ? { stack: withMirrorImage(stack, end.offset), planes }
    : { stack: { ...stack, ground: end }, planes: sides };
}

/** Refuses layers from which no wave gets far, at any of the frequencies. */
export function requireWayOut(stack: Stack, frequencies: readonly number[]): void {
  const isShut = (f: number): boolean =>
    [1, -1].every((sign) => !seenFrom(stack, scale(stack.normal, sign), f));
  if (!frequencies.some(isShut)) return;
  throw new InputError(
    "A far field needs a half-space without loss, and at some of its frequencies these layers have none.",
  );
}

/** How the walls and the layers were taken, for the summary. */
export function describeSpace(
  { problem, planes }: Exterior,
  { stack }: Space,
  frequency: number,
): Headline[] {
  const lines = planes.map((plane): Headline => [
    plane.isSymmetry ? "plane of symmetry" : "ground plane",
    describePlane(plane),
  ]);
  if (stack?.interfaces.length) {
    const { normal, interfaces, materials, ground } = stack;
    const absorbs = [materials[0], ...(ground ? [] : [materials.at(-1)!])].some(
      (material) => !isTransparent(material, frequency),
    );
    const places = interfaces.map((offset) => describePlace({ normal, offset })).join(", ");
    lines.push([
      "interfaces",
      `${places}${absorbs ? "; the lossy half-space has no far field" : ""}`,
    ]);
  }
  problem.sources.forEach(({ current }, index) => {
    const { at, moment } = current?.dipole ?? {};
    const mirrors = planes.filter(
      (plane) =>
        at && plane.isSymmetry && liesIn(problem, plane, [scale(at, 1 / problem.metresPerUnit)]),
    );
    if (mirrors.length === 0) return;
    const whole = mirrors.reduce((part, { normal, isElectric }) => {
      const across = scale(normal, dot(normal, part));
      return scale(isElectric ? across : subtract(part, across), 2);
    }, moment!);
    lines.push([`sources[${index}] with its images`, `a moment of ${formatVector(whole)} A·m`]);
  });
  return lines;
}

function withMirrorImage(
  { normal, interfaces, materials, tolerance }: Stack,
  height: number,
): Stack {
  return {
    normal,
    interfaces: [...interfaces, ...interfaces.map((level) => 2 * height - level).reverse()],
    materials: [...materials, ...materials.toReversed().slice(1)],
    tolerance,
  };
}
