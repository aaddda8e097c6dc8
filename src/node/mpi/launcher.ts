/** What mpirun or srun tells a process through its environment, before any MPI is loaded. */
interface Launcher {
  /** Whose library it can start, if it shows. */
  family?: "openmpi" | "mpich";
  /** How many processes it has started, if it says. */
  size?: number;
  rank: number;
  /** The rank among those on this machine. */
  localRank: number;
}

export function launcher(): Launcher | undefined {
  const rank = variable("OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK");
  if (rank === undefined) return undefined;
  const { OMPI_COMM_WORLD_RANK, PMI_RANK } = process.env;
  return {
    family: OMPI_COMM_WORLD_RANK ? "openmpi" : PMI_RANK ? "mpich" : undefined,
    size: variable("OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"),
    rank,
    localRank: variable("OMPI_COMM_WORLD_LOCAL_RANK", "MPI_LOCALRANKID", "SLURM_LOCALID") ?? rank,
  };
}

function variable(...names: string[]): number | undefined {
  const value = names.map((name) => process.env[name]).find(Boolean);
  return value === undefined ? undefined : Number(value);
}
