/** Finds the system's MPI library. Open MPI and MPICH share no binary interface, so both are described. */
import type * as Koffi from "koffi";
import { InputError } from "../../base/errors.ts";
import { launcher } from "./launcher.ts";

/** The variable that names a library in place of the search. */
export const LIBRARY_VARIABLE = "MAXWELL_DG_MPI";

/** Intel MPI and MVAPICH have MPICH's interface under the second name, and Cray's under the third. */
const NAMES = {
  openmpi: ["libmpi.so.40", "libmpi.40.dylib"],
  mpich: ["libmpich.so.12", "libmpi.so.12", "libmpi_cray.so.12", "libmpi.12.dylib"],
};

/** What mpi.h defines. */
interface Constants {
  /** The C type of a communicator, a datatype, an operation and a request, and its bytes. */
  handle: "intptr_t" | "int";
  handleBytes: number;
  WORLD: number;
  BYTE: number;
  DOUBLE: number;
  SUM: number;
  IN_PLACE: number;
  STATUSES_IGNORE: number;
}

const MPICH: Constants = {
  handle: "int",
  handleBytes: 4,
  WORLD: 0x44000000,
  BYTE: 0x4c00010d,
  DOUBLE: 0x4c00080b,
  SUM: 0x58000003,
  IN_PLACE: -1,
  STATUSES_IGNORE: 1,
};

/** The parameters of each function that is used, with H for a handle. */
const FUNCTIONS = {
  Init_thread: "void *, void *, int, void *",
  Comm_rank: "H, void *",
  Comm_size: "H, void *",
  Comm_dup: "H, void *",
  Allreduce: "intptr_t, void *, int, H, H, H",
  Bcast: "void *, int, H, int, H",
  Isend: "void *, int, H, int, int, H, void *",
  Irecv: "void *, int, H, int, int, H, void *",
  Ibarrier: "H, void *",
  Testall: "int, void *, void *, intptr_t",
  Waitall: "int, void *, intptr_t",
  Abort: "H, int",
  Finalize: "void",
};

/** MPI ends the job on an error of its own, so none of these has a result to check. */
type Call = (...parameters: (number | ArrayBufferView | null)[]) => void;

export type Mpi = Constants & Record<keyof typeof FUNCTIONS, Call> & { file: string };

export async function loadMpi(): Promise<Mpi> {
  const koffi = await import("koffi").catch(() => {
    throw new InputError(
      "--mpi needs the optional package koffi. Install it beside maxwell-dg: npm install koffi",
    );
  });
  // UCX, which most MPI libraries load, would otherwise rewrite the C library's brk and mmap while
  // Node's other threads are calling them, and a damaged heap crashes the rank later.
  process.env.UCX_MEM_EVENTS ??= "no";
  const { file, library } = open(koffi.default);
  const constants = openMpiConstants(koffi.default, library) ?? MPICH;
  const calls = Object.entries(FUNCTIONS).map(([name, parameters]) => [
    name,
    library.func(`int MPI_${name}(${parameters.replaceAll("H", constants.handle)})`),
  ]);
  return { ...constants, ...Object.fromEntries(calls), file };
}

type Library = ReturnType<typeof Koffi.load>;

function open(koffi: typeof Koffi.default): { file: string; library: Library } {
  const chosen = process.env[LIBRARY_VARIABLE];
  const family = launcher()?.family;
  const files = chosen ? [chosen] : family ? NAMES[family] : Object.values(NAMES).flat();
  const reasons: string[] = [];
  for (const file of files) {
    try {
      // Open MPI's plug-ins look for its symbols among the global ones.
      const library = koffi.load(file, { global: true });
      library.symbol("MPI_Init_thread");
      return { file, library };
    } catch (error) {
      reasons.push((error as Error).message);
    }
  }
  throw new InputError(
    `--mpi found no MPI library (${reasons[0]}). Install Open MPI or MPICH, as with ` +
      "apt install openmpi-bin, or load your cluster's MPI module. For a library in another " +
      `place, set ${LIBRARY_VARIABLE} to its path.`,
  );
}

/** Open MPI's handles are the addresses of its own objects. No other library has them. */
function openMpiConstants(koffi: typeof Koffi.default, library: Library): Constants | undefined {
  const address = (name: string): number => Number(library.symbol(`ompi_mpi_${name}`));
  try {
    const [WORLD, BYTE, DOUBLE, SUM] = ["comm_world", "byte", "double", "op_sum"].map(address);
    const handle = { handle: "intptr_t", handleBytes: koffi.sizeof("intptr_t") } as const;
    return { ...handle, WORLD, BYTE, DOUBLE, SUM, IN_PLACE: 1, STATUSES_IGNORE: 0 };
  } catch {
    return undefined;
  }
}
