import { type Expression, sum } from "./expression.ts";

export type VectorField = readonly [Expression, Expression, Expression];

/** E in V/m and H in A/m. */
export interface Field {
  E: VectorField;
  H: VectorField;
  /** The field is zero in the elements for which this is 0. */
  support?: Uint8Array;
  /** Whether it jumps across faces of the mesh, and so must be read only inside elements. */
  jumps?: boolean;
}

export function vectorField(component: (axis: number) => Expression): VectorField {
  return [component(0), component(1), component(2)];
}

export function superpose(fields: Field[]): Field {
  return {
    E: vectorField((axis) => sum(...fields.map(({ E }) => E[axis]))),
    H: vectorField((axis) => sum(...fields.map(({ H }) => H[axis]))),
    ...(fields.some(({ jumps }) => jumps) && { jumps: true }),
  };
}
