import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { needsProgram, ROOT } from "../support/needs.ts";

describe("loading MPICH", () => {
  it("leaves the C library's memory functions as they are", function () {
    needsProgram(this, "mpirun.mpich");
    const program = `
      import koffi from "koffi";
      import { loadMpi } from "./src/node/mpi/library.ts";
      const libc = koffi.load("libc.so.6");
      const code = () => ["brk", "mmap", "munmap"].map((name) => koffi.decode(libc.symbol(name), "uint8_t", 8).join());
      const before = code();
      await loadMpi();
      console.log(JSON.stringify([before, code()]));`;
    const env = { ...process.env, MAXWELL_DG_MPI: "libmpich.so.12" };
    const command = ["--import", "tsx", "--input-type=module", "--eval", program];
    const [before, after] = JSON.parse(execFileSync(process.execPath, command, { cwd: ROOT, env }));
    assert.deepEqual(after, before);
  });
});
