/** Commands that start MPI jobs on this machine alone: over shared memory and the loopback. */
export const LAUNCHERS = {
  "mpirun.openmpi":
    "--allow-run-as-root --oversubscribe --bind-to none " +
    "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo",
  "mpirun.mpich": "-launcher fork -iface lo -genv UCX_TLS self,sm",
};

export type LauncherName = keyof typeof LAUNCHERS;

/** The command line as built, which starts far sooner than its sources do. */
export const MAXWELL_DG = [process.execPath, `${import.meta.dirname}/../dist/cli.js`];

/** The words that start `ranks` processes of the command that follows them. */
export function mpirun(launcher: LauncherName, ranks: number): string[] {
  return [launcher, ...LAUNCHERS[launcher].split(" "), "-n", String(ranks)];
}
