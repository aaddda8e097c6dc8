/** From a waveguide port as written to its modes. */
import { InputError } from "../base/errors.ts";
import { dot, formatVector, normalize, scale, subtract, type Vec3 } from "../base/vector.ts";
import { faceCentroid } from "../mesh/geometry.ts";
import { OUTSIDE } from "../mesh/mesh.ts";
import { Z0 } from "../physics/constants.ts";
import { isAnisotropic } from "../physics/material.ts";
import type { Port } from "../physics/ports.ts";
import { carriedAxes, firstFrame, type PortFrame } from "../physics/ports/axes.ts";
import { CrossSection } from "../physics/ports/cross-section.ts";
import { polarizationOf, signedBy, waveguideModes } from "../physics/ports/modes.ts";
import { type Edge, edgesOf, midpoint } from "../physics/ports/edges.ts";
import { cutoffOf, fillingOf } from "../physics/ports/medium.ts";
import {
  type PortSurface,
  portSurface,
  portWeights,
  profileDegree,
} from "../physics/ports/surface.ts";
import type { Problem } from "../physics/problem.ts";
import type { PortSpec } from "./keys/ports.ts";

/** Near and below the cut-off, the resistor is that for this √(1 − (f_c/f)²). */
const LEAST_COSINE = 0.5;

/** Faces whose normals have a cosine above this are in one plane. */
const COPLANAR = 0.9999;

/** A port's points may leave its plane by this share of its size. */
const FLATNESS = 1e-4;

/**
 * Its modes, and the resistance of a square of the sheet behind it, which matches the first mode at
 * `frequency`. Their signs follow the frame of the case's `first` waveguide port, unless this is that
 * one. The keys of its errors count from the port.
 */
export function waveguidePort(
  problem: Problem,
  { modes: count, polarization }: Extract<PortSpec, { type: "waveguide" }>,
  faces: Uint32Array,
  frequency = Infinity,
  first?: PortFrame,
): { ports: Omit<Port, "entry">[]; perSquare: number; frame: PortFrame } {
  const { mesh, order, metresPerUnit } = problem;
  const degree = profileDegree(order);
  const surface = portSurface(mesh, faces, degree, metresPerUnit);
  const edges = edgesOf(problem, faces);
  const fault = faultOf(problem, surface, edges);
  if (fault) throw new InputError(fault, { key: ["surface"] });
  if (polarization && Math.abs(dot(normalize(polarization), surface.nodes[0].normal)) > 0.1) {
    throw new InputError("It must lie in the port's plane.", { key: ["polarization"] });
  }

  const section = new CrossSection(surface, edges, degree);
  const shapes = waveguideModes(surface, section, count + 1, polarization);
  if (shapes.length < count) {
    const reason = `The port's ${faces.length} triangles cannot carry ${count} modes. Refine the mesh there.`;
    throw new InputError(reason, { key: ["modes"] });
  }
  const filling = fillingOf(problem, faces);
  const ratio = cutoffOf(shapes[0], filling) / frequency;
  const cosine = Math.sqrt(Math.max(1 - ratio ** 2, LEAST_COSINE ** 2));
  const impedance = Z0 * Math.sqrt(filling.mu / filling.epsilon);
  const perSquare = shapes[0].family === "TE" ? impedance / cosine : impedance * cosine;

  const modes = shapes.map(({ family, wavenumber, squares }) => ({
    family,
    wavenumber,
    ...(squares && { squares }),
  }));
  const frame = first ?? firstFrame(surface, polarization, polarizationOf(surface, shapes));
  const axes = carriedAxes(frame, surface, polarization);
  const signed = shapes.slice(0, count).map((shape) => signedBy(surface, shape, axes));
  const ports = signed.map(({ profile, squares = 1 }, i) => ({
    ...portWeights([{ surface, profile, squares }], order, perSquare / squares),
    resistance: perSquare / squares,
    mode: modes[i],
    ...(i === count - 1 && modes[count] && { omitted: modes[count] }),
  }));
  return { ports, perSquare, frame };
}

/** Why a surface cannot be a waveguide port, if it cannot. */
function faultOf(problem: Problem, surface: PortSurface, edges: Edge[]): string | undefined {
  const { mesh, materials, materialOf, metresPerUnit } = problem;
  const { faces, nodes } = surface;
  const near = (point: Vec3): string => `near ${formatVector(scale(point, metresPerUnit))} m`;
  if (faces.some((face) => mesh.neighbours[face] !== OUTSIDE)) {
    return (
      "A waveguide port must lie on the outside of the mesh, but this surface is inside. " +
      'End the mesh there, or use "type: lumped".'
    );
  }

  const [{ point: origin, normal }] = nodes;
  const size = Math.sqrt(nodes.reduce((sum, { area }) => sum + area, 0));
  const bent = nodes.find(
    (node) =>
      dot(node.normal, normal) < COPLANAR ||
      Math.abs(dot(subtract(node.point, origin), normal)) > FLATNESS * size,
  );
  if (bent) {
    return (
      `A waveguide port must be plane, but this surface leaves its plane near ${formatVector(bent.point)} m. ` +
      "Give each end of a guide a port of its own."
    );
  }

  const filling = fillingOf(problem, faces);
  const isOther = (face: number): boolean => {
    const material = materials[materialOf[face >> 2]];
    return material !== filling && JSON.stringify(material) !== JSON.stringify(filling);
  };
  const other = faces.find(isOther);
  if (other !== undefined || isAnisotropic(filling)) {
    const fault =
      other === undefined ? "is anisotropic" : `changes ${near(faceCentroid(mesh, other))}`;
    return (
      `A waveguide port needs a homogeneous, isotropic cross-section, but the material ${fault}. ` +
      'For a microstrip or a coplanar line, use a lumped port: "type: lumped".'
    );
  }

  const open = edges.find(({ sides, wall }) =>
    wall ? wall === "load" || wall === "seam" : sides.length === 1,
  );
  if (!open) return undefined;
  return (
    `A waveguide port must be bounded by pec, pmc or conductor walls, but it is not ${near(midpoint(mesh, open))}. ` +
    'For an open line, use a lumped port: "type: lumped".'
  );
}
