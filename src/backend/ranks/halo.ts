import type { Arena } from "../runtime/memory.ts";
import type { Action, Task } from "../runtime/program.ts";
import { GHOST_SIDE, type Space } from "../space.ts";

/** MPI moves a long message only while it is being called, so the interior is computed in slices. */
const SLICES = 4;

/** The traces that go to one rank, and those that come from it into a state's ghosts. */
interface Link {
  rank: number;
  outgoing: Float64Array;
  incoming: Float64Array;
}

/** Swaps the traces at a part's edge with the ranks beyond. Make it before any state. */
export class Halo {
  private readonly faces: number;
  private readonly copies: number;
  /** Where a state has the outgoing traces, border by border. */
  private readonly outgoing: number;

  constructor(private readonly space: Space) {
    const faces = space.part.borders.flatMap((border) => border.faces);
    this.faces = faces.length;
    this.outgoing = space.reserve(faces.length * space.traceBytes);
    this.copies = space.runtime.arena.records(
      "TraceCopy",
      faces.map((face, i) => ({
        across: space.traceOf(face),
        to: this.outgoing + i * space.traceBytes,
      })),
    );
  }

  /**
   * Runs the tasks that write a state, and fills its ghosts of other ranks' faces. The edge comes
   * first, so that its traces travel while the interior is computed.
   */
  around(state: number, tasks: Task[], arena = this.space.runtime.arena): (Task | Action)[] {
    if (this.faces === 0) return tasks;
    const { ranks } = this.space.part;
    const edge = tasks.map((task) => ({ ...task, count: task.edge ?? task.count }));
    const interior = tasks.flatMap((task) => {
      const { count, edge = count } = task;
      const slice = Math.ceil((count - edge) / (task === tasks[0] ? SLICES : 1));
      const work: (Task | Action)[] = [];
      for (let first = edge; first < count; first += slice) {
        if (first > edge) work.push(() => ranks.poll());
        work.push({ ...task, first, count: Math.min(slice, count - first) });
      }
      return work;
    });
    return [...edge, this.pack(state, arena), this.post(state), ...interior, () => ranks.wait()];
  }

  private pack(state: number, arena: Arena): Task {
    const { space, copies } = this;
    const job = arena.record("TraceJob", { space: space.pointer, state, copies });
    return { kernel: "copyTraces", job, count: this.faces, grain: 8000 / space.faceSize };
  }

  private post(state: number): Action {
    const { ranks } = this.space.part;
    let links: Link[] = [];
    return () => {
      // The views are emptied when a memory that is not shared grows.
      if (!links[0]?.incoming.length) links = this.linksIn(state);
      for (const { rank, incoming } of links) ranks.receive(rank, incoming);
      for (const { rank, outgoing } of links) ranks.send(rank, outgoing);
    };
  }

  private linksIn(state: number): Link[] {
    const { space } = this;
    const { memory } = space.runtime;
    let next = state + this.outgoing;
    return space.part.borders.map(({ rank, faces }) => {
      const size = (faces.length * space.traceBytes) / 8;
      const outgoing = memory.doubles(next, size);
      next += 8 * size;
      const incoming = memory.doubles(state + space.across(faces[0]) - GHOST_SIDE, size);
      return { rank, outgoing, incoming };
    });
  }
}
