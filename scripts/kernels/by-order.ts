/**
 * Specialises the flux and the update for each order, so that places within an element are constants.
 * Otherwise they spend a third of their instructions on addresses, and run out of registers for them.
 */
import { traceIndices, volumeSize } from "../../src/element/multi-index.ts";
import { FACE_CORNERS } from "../../src/mesh/mesh.ts";
import { MAX_ORDER } from "../../src/physics/problem.ts";

const PARAMETERS = [
  "isOblique: bool",
  ..."own farA pA qA farB pB qB".split(" ").map((name) => `${name}: usize`),
  ..."mask slant weight penalty turn".split(" ").map((name) => `${name}: v128`),
  "out: usize",
];

/** Above this order a loop over a face is at least as fast as unrolled code, and spares a page 2 kB. */
const MOST_UNROLLED = 2;

/**
 * The flux at coefficient `t` of a face, which is coefficient `place` of the pack at `own`. A trace is
 * u_p − u_o and u_q − u_o. Only face 0 has a u_o, two components before its u_q. If just one of a pack's
 * neighbours shows that face, `mask` takes away what is read there from the other.
 */
function fluxAt(order: number, side: number, t: number, own: string, place: number): string {
  const size = volumeSize(order);
  const [o, p, q] = FACE_CORNERS[side].map(
    (corner) => corner && `v128.load(${own}, ${(corner - 1) * size + place} * PAIR)`,
  );
  const there = (far: string): string => `load<u32>(${far}, offsetof<Side>() + ${4 * t})`;
  const back = `${2 * size} * PAIR`;
  const origin = `v128.and(mask, gatherSecond(uo, qB + b - ${back}))`;
  const out = 2 * (side * size + t);
  return `{
      const a = ${there("farA")};
      const uo = isOblique ? gatherFirst(qA + a - ${back}) : mask, uq = gatherFirst(qA + a), up = gatherFirst(pA + a);
      const b = SINGLE ? ${there("farB")} : 0;
      let jb = sub(gatherSecond(uq, qB + b), ${q}), ja = sub(gatherSecond(up, pB + b), ${p});
      ${
        o
          ? `const origin = isOblique ? sub(${o}, ${origin}) : ${o}; jb = add(jb, origin); ja = add(ja, origin);`
          : `if (isOblique) { const origin = ${origin}; jb = sub(jb, origin); ja = sub(ja, origin); }`
      }
      const alongA = upwindA(ja, jb, slant, weight, penalty);
      v128.store(out, alongA, ${out} * PAIR);
      v128.store(out, upwindB(alongA, slant, turn), ${out + 1} * PAIR);
    }`;
}

/** The `Trace` of `faceFlux`. */
function trace(order: number, side: number): string {
  const places = traceIndices(order, side);
  const body =
    order <= MOST_UNROLLED
      ? places.map((place, t) => fluxAt(order, side, t, "own", place)).join("\n    ")
      : `const places = memory.data<u8>([${places}]);
    let place = places;
    do {
      const here = own + <usize>load<u8>(place) * PAIR;
      ${fluxAt(order, side, 0, "here", 0)}
      farA += 4;
      farB += 4;
      out += 2 * PAIR;
    } while (++place < places + ${places.length});`;
  return `@final class Trace${order}_${side} {
  @inline flux(${PARAMETERS.join(", ")}): void {
    ${body}
  }
}`;
}

/** The `Component` of `faceFluxes` and `updateElements`. */
function component(order: number): string {
  const fields = Array.from({ length: volumeSize(order) }, (_, i) => `c${i}: v128;`);
  return `class Component${order} { ${fields.join(" ")} }`;
}

/** The source of assembly/generated/by-order.ts. */
export function kernelsByOrder(): string {
  const orders = Array.from({ length: MAX_ORDER + 1 }, (_, order) => order);
  const kinds = orders.flatMap((order) => [0, 1, 2, 3].map((side) => [order, side]));
  const updates = orders.map(
    (order) =>
      `case ${order}: return updateElements<Component${order}>(job, first, last, curls, scratch);`,
  );
  const cases = orders.map(
    (order) =>
      `case ${order}: return faceFluxes<Component${order}, ${[0, 1, 2, 3].map((side) => `Trace${order}_${side}`)}>(space, state, first, last, out);`,
  );
  return `import { faceFluxes } from "../operator/flux";
import { StageJob, updateElements } from "../operator/update";
import { upwindA, upwindB } from "../operator/upwind";
import { add, gatherFirst, gatherSecond, sub } from "../pack";
import { PAIR } from "../pair";
import { SINGLE } from "../precision";
import { Side, Space } from "../space";

${kinds.map(([order, side]) => trace(order, side)).join("\n\n")}

/** \`faceFluxes\` at the space's order. */
export function flux(space: Space, state: usize, first: i32, last: i32, out: usize): void {
  switch (space.order) {
    ${cases.join("\n    ")}
  }
}

${orders.map(component).join("\n")}

/** \`updateElements\` at the space's order. */
export function update(job: StageJob, first: i32, last: i32, curls: usize, scratch: usize): void {
  switch (job.space.order) {
    ${updates.join("\n    ")}
  }
}
`;
}
