/** The modules of assembly/numerics/. Each has under 4 kB, so even a page's main thread may compile it at once. */
import { InputError } from "../base/errors.ts";
import { BINARIES } from "./generated/binary.ts";

/** Each takes numbers and addresses, as its source in assembly/ says. */
type Kernels = Record<
  | "complexFactor"
  | "complexQuotient"
  | "continuedSpectra"
  | "eigenvalues"
  | "heapBase"
  | "innerProducts"
  | "matvec"
  | "orthogonalise"
  | "orthonormalise"
  | "phaseSums"
  | "skylineFactor"
  | "skylineSolve",
  (...words: number[]) => number
>;

type Numbers = Float64Array | Uint32Array;

interface Instance {
  kernels: Kernels;
  memory: WebAssembly.Memory;
  /** The constants of the latest call, which are still in the memory. */
  loaded: readonly Numbers[];
}

const PAGE = 2 ** 16;

let compiled: WebAssembly.Module[] | undefined;

/** A memory never shrinks, so it is left to the collector between uses. */
let latest: WeakRef<Instance> | undefined;

/**
 * Calls a kernel with the addresses of copies of `constants` and then of `work`, and copies `work`
 * back. The constants must never change, since those of the call before are not copied again.
 */
export function compute(
  constants: readonly Numbers[],
  work: Float64Array,
  call: (kernels: Kernels, addresses: number[]) => void,
): Float64Array {
  const instance = latest?.deref() ?? instantiate();
  const { kernels, memory, loaded } = instance;
  const arrays = [...constants, work];
  let end = kernels.heapBase();
  const addresses = arrays.map(({ byteLength }) => {
    const start = 16 * Math.ceil(end / 16);
    end = start + byteLength;
    return start;
  });
  growTo(memory, end);

  const firstNew = arrays.findIndex((array, i) => array !== loaded[i] || i === constants.length);
  for (let i = firstNew; i < arrays.length; i++) {
    const Type = arrays[i] instanceof Float64Array ? Float64Array : Uint32Array;
    new Type(memory.buffer, addresses[i], arrays[i].length).set(arrays[i]);
  }
  instance.loaded = constants;
  call(kernels, addresses);
  work.set(new Float64Array(memory.buffer, addresses.at(-1), work.length));
  return work;
}

function instantiate(): Instance {
  compiled ??= BINARIES.map(
    (binary) => new WebAssembly.Module(Uint8Array.from(atob(binary), (byte) => byte.charCodeAt(0))),
  );
  const memory = new WebAssembly.Memory({ initial: 1 });
  const exports = compiled.map((one) => new WebAssembly.Instance(one, { env: { memory } }).exports);
  const instance = { kernels: Object.assign({}, ...exports), memory, loaded: [] };
  latest = new WeakRef(instance);
  return instance;
}

function growTo(memory: WebAssembly.Memory, bytes: number): void {
  const lacking = bytes - memory.buffer.byteLength;
  try {
    if (lacking > 0) memory.grow(Math.ceil(lacking / PAGE));
  } catch {
    throw new InputError(
      `A port or a monitor needs ${Math.ceil(bytes / 2 ** 20)} MiB, which WebAssembly cannot have here. ` +
        "Use fewer elements on it, or a lower order.",
    );
  }
}
