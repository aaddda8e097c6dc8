/** Files that another program has to read, and the commands that convert them. */
import { baseName } from "./siblings.ts";

/** A kind of file that Gmsh turns into a mesh. */
export interface GmshKind {
  extensions: RegExp;
  /** For messages. */
  what: string;
  holds: "script" | "solids" | "faces" | "mesh";
}

const GMSH_KINDS: GmshKind[] = [
  { extensions: /\.geo$/i, what: "a .geo script", holds: "script" },
  { extensions: /\.(step|stp)$/i, what: "a STEP file", holds: "solids" },
  { extensions: /\.(brep|brp)$/i, what: "a BREP file", holds: "solids" },
  { extensions: /\.(iges|igs)$/i, what: "an IGES file", holds: "faces" },
  { extensions: /\.unv$/i, what: "an I-deas universal file", holds: "mesh" },
  { extensions: /\.vtk$/i, what: "a legacy VTK file", holds: "mesh" },
];

/** Meshes that meshio reads, and those that only some builds of Gmsh do. */
const FOR_MESHIO = /\.(xdmf|xmf|e|exo|ex2|g|vol|su2|ugrid|h5m|f3grid|avs|xml|vtk)$/i;
const FOR_GMSH = /\.(med|rmed|cgns)$/i;

const SURFACES = /\.(stl|obj|ply|off|3mf)$/i;
const CLOSED_CAD = /\.(sldprt|sldasm|ipt|iam|prt|catpart|x_t|x_b|sat|sab|f3d|fcstd|dwg)$/i;

export function gmshKindOf(file: string): GmshKind | undefined {
  return GMSH_KINDS.find(({ extensions }) => extensions.test(file));
}

/** The command that makes a readable mesh of a file, to be run in its folder. */
export function conversionCommand(
  file: string,
  program = FOR_MESHIO.test(file) ? "meshio" : "gmsh",
): string {
  const renamed = (extension: string): string =>
    shellWord(baseName(file).replace(/\.\w+$/, extension));
  const source = shellWord(baseName(file));
  if (program === "meshio") return `meshio convert ${source} ${renamed(".vtu")}`;
  const isMesh = (gmshKindOf(file)?.holds ?? "mesh") === "mesh";
  return `gmsh ${source} ${isMesh ? "-save" : "-3 -order 4"} -o ${renamed(".msh")}`;
}

/** Why a file of no known format is refused. */
export function unknownFormat(file: string): string {
  if (FOR_MESHIO.test(file) || FOR_GMSH.test(file)) {
    return `This format is not read. Convert it with: ${conversionCommand(file)}`;
  }
  if (SURFACES.test(file)) {
    return (
      "This file holds only a surface. Fill it with tetrahedra through a .geo script: " +
      `Merge "${baseName(file)}"; Surface Loop(1) = Surface{:}; Volume(1) = {1};`
    );
  }
  if (CLOSED_CAD.test(file)) return "This format is not read. Export the model as STEP.";
  return (
    "This is no mesh of a known format: Gmsh .msh, VTK .vtu, Medit .mesh, TetGen .node and .ele, " +
    "Gambit .neu, Abaqus .inp or Nastran .bdf. Gmsh also reads .geo, STEP, IGES, BREP, .unv and .vtk files."
  );
}

function shellWord(name: string): string {
  return /^[\w.-]+$/.test(name) ? name : `"${name}"`;
}
