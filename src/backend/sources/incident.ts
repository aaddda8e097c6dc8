import { dot, normalize, scale, subtract, type Vec3 } from "../../base/vector.ts";
import { interpolation } from "../../element/bernstein.ts";
import { nodes } from "../../element/nodes.ts";
import { faceCentroid } from "../../mesh/geometry.ts";
import { FACE_CORNERS } from "../../mesh/mesh.ts";
import { Condition } from "../../physics/problem.ts";
import { delayGradient, isBeam, planeWaveOf, type Source } from "../../physics/sources.ts";
import { intoLayer } from "../../physics/waves/layering.ts";
import type { Clock, Instant } from "../formula/clock.ts";
import { fieldPairs } from "../formula/formula.ts";
import type { Drive, Term } from "../operator/term.ts";
import type { Task } from "../runtime/program.ts";
import { PAIR, type Space } from "../space.ts";

/** Points this close, relative to the mesh, share one evaluation of an incident field. */
const SAME_POINT = 2 ** -48;

/** A face whose ghost gains the incident field (sign 1) or loses it (−1). */
interface IncidentFace {
  face: number;
  sign: number;
}

/** The ghost traces through which incident fields come in. */
export class Ghosts implements Term {
  private readonly places = new Map<number, number>();
  private readonly sources: { source: Source; incidentFaces: IncidentFace[] }[];
  private readonly copies: number;
  /** The slot of each copy. They ascend. */
  private readonly slots: Uint32Array;

  constructor(
    private readonly space: Space,
    sources: Source[],
  ) {
    this.sources = sources
      .filter(({ incident }) => incident)
      .map((source) => ({ source, incidentFaces: incidentFacesOf(space, source.incident!.faces) }));
    const faces = this.sources.flatMap(({ incidentFaces }) =>
      incidentFaces.map(({ face }) => face),
    );
    const slotOf = (face: number): number => space.slotOf[face >> 2];
    for (const face of new Set(faces.sort((a, b) => slotOf(a) - slotOf(b)))) {
      this.places.set(face, space.addGhost(face));
    }
    this.slots = Uint32Array.from(this.places.keys(), slotOf);
    const copies = [...this.places].map(([face, to]) => ({ across: space.across(face), to }));
    this.copies = space.runtime.arena.records("TraceCopy", copies);
  }

  ghosts(state: number, arena = this.space.runtime.arena): Task[] {
    const { space, copies, slots } = this;
    if (slots.length === 0) return [];
    const job = arena.record("TraceJob", { space: space.pointer, state, copies });
    return [
      { kernel: "copyTraces", job, count: slots.length, slots, grain: 8000 / space.faceSize },
    ];
  }

  follow(clock: Clock): Drive {
    const { space } = this;
    const { arena } = space.runtime;
    const matrix = arena.doubles(interpolation(space.order, nodes(space.order, 3)).flat());
    const feeds = this.sources.map(({ source, incidentFaces }) => {
      const { points, owners, records } = this.pack(source, incidentFaces);
      const slots = Uint32Array.from(incidentFaces, ({ face }) => space.slotOf[face >> 2]);
      const fieldAt = clock.follow(
        fieldPairs(source.incident!.field),
        Uint32Array.from(owners),
        points,
      );
      return (state: number, instant: Instant): Task[] => {
        const { tasks, values } = fieldAt(instant);
        const job = arena.record("IncidentJob", {
          space: space.pointer,
          state,
          nodes: records,
          values,
          matrix,
        });
        return [
          ...tasks,
          { kernel: "addIncident", job, count: slots.length, slots, grain: 2000 / space.faceSize },
        ];
      };
    });
    return {
      ghosts: (state, instant) => [
        ...this.ghosts(state),
        ...feeds.flatMap((feed) => feed(state, instant)),
      ],
    };
  }

  /** The `IncidentNode` records, and the distinct points at which they need the field, and each one's first slot. */
  private pack(
    source: Source,
    incidentFaces: IncidentFace[],
  ): { points: number[]; owners: number[]; records: number } {
    const { space } = this;
    const { arena } = space.runtime;
    const unit = space.domain.metresPerUnit;
    const reference = nodes(space.order, 3);
    const points: number[] = [];
    const owners: number[] = [];
    const known = new Map<string, number>();
    const snap = (offset: number): number => Math.round(offset / (SAME_POINT * space.length));
    const wave = planeWaveOf(source);
    const stack = wave?.stack;
    // A plane wave is the same all over a front, and on layers where that has one height.
    const axes = wave &&
      !isBeam(wave) && [normalize(delayGradient(wave)), ...(stack ? [stack.normal] : [])];
    const placeOf = (node: Vec3, face: number): number => {
      const point = stack
        ? intoLayer(stack, node, scale(faceCentroid(space.domain.mesh, face), unit))
        : node;
      const offset = subtract(point, space.centre);
      const key = (axes ? axes.map((axis) => dot(offset, axis)) : offset).map(snap).join();
      if (!known.has(key)) {
        known.set(key, owners.push(space.slotOf[face >> 2]) - 1);
        points.push(...point);
      }
      return known.get(key)! * 3 * PAIR;
    };

    const records = incidentFaces.flatMap(({ face, sign }) => {
      const [side, map] = [space.sideOf(face), space.mapOf(face >> 2)];
      const ghost = this.places.get(face)!;
      return reference.map((node) => {
        const { point, tangents } = map(node.toSpliced(side, 0, 0));
        const [o, p, q] = FACE_CORNERS[side].map(
          (vertex): Vec3 => tangents[vertex - 1] ?? [0, 0, 0],
        );
        const [[ax, ay, az], [bx, by, bz]] = [p, q].map((end) =>
          scale(subtract(end, o), (sign * unit) / space.length),
        );
        return { ax, ay, az, bx, by, bz, value: placeOf(scale(point, unit), face), ghost };
      });
    });
    return { points, owners, records: arena.records("IncidentNode", records) };
  }
}

/** Those that the space holds, in the order of their slots. */
function incidentFacesOf(space: Space, given?: Uint32Array): IncidentFace[] {
  const { mesh, conditions } = space.domain;
  const incidentFaces: IncidentFace[] = [];
  for (const face of given ?? conditions.keys()) {
    if (conditions[face] === Condition.absorbing) incidentFaces.push({ face, sign: 1 });
    if (given && conditions[face] === Condition.interior) {
      incidentFaces.push({ face, sign: 1 }, { face: mesh.neighbours[face], sign: -1 });
    }
  }
  return incidentFaces
    .filter(({ face }) => space.holds(face >> 2))
    .sort((a, b) => space.slotOf[a.face >> 2] - space.slotOf[b.face >> 2]);
}
