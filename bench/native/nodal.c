// The textbook nodal operator with a low-storage Runge-Kutta update, in vacuum with conducting
// walls. Sizes are known to the compiler (K elements, NP nodes, NF on a face), rows are padded to
// whole vectors, every inner loop has unit stride, and a stage is one pass over the elements.
#include "common.h"

enum { ROW = (NP + 3) / 4 * 4 };
typedef double Fields[6][ROW];

// Matrices are stored by columns.
static _Alignas(64) double derivative[3][NP][ROW], lift[4 * NF][ROW];
static _Alignas(64) Fields state[2][K], residual[K];
static int face_node[4 * NF];
// For each face node, the other side's place in a state. At a wall it is the node's own.
static int across[K][4 * NF];
static struct {
  double gradient[3][3];
  // The outward normal, area over volume, and what multiplies the other side's E: −1 at a wall.
  struct { double n[3], ratio, mirror; } face[4];
} geometry[K];

static inline void rate(const Fields *restrict u, int e, Fields out) {
  double flux[6][4 * NF];
  for (int f = 0; f < 4; f++) {
    const double *n = geometry[e].face[f].n, half = geometry[e].face[f].ratio / 2;
    for (int m = f * NF; m < (f + 1) * NF; m++) {
      const double *other = &u[0][0][0] + across[e][m];
      double dE[3], dH[3];
      for (int c = 0; c < 3; c++) {
        dE[c] = geometry[e].face[f].mirror * other[c * ROW] - u[e][c][face_node[m]];
        dH[c] = other[(3 + c) * ROW] - u[e][3 + c][face_node[m]];
      }
      double nE = n[0] * dE[0] + n[1] * dE[1] + n[2] * dE[2];
      double nH = n[0] * dH[0] + n[1] * dH[1] + n[2] * dH[2];
      for (int c = 0; c < 3; c++) {
        int p = (c + 1) % 3, q = (c + 2) % 3;
        flux[c][m] = half * (n[p] * dH[q] - n[q] * dH[p] + dE[c] - nE * n[c]);
        flux[3 + c][m] = half * (n[q] * dE[p] - n[p] * dE[q] + dH[c] - nH * n[c]);
      }
    }
  }

  // Four nodes at a time, so that the sums stay in registers.
  typedef double Four __attribute__((vector_size(32)));
  for (int i = 0; i < ROW; i += 4) {
    Four sum[6] = {0};
    for (int m = 0; m < 4 * NF; m++)
      for (int c = 0; c < 6; c++) sum[c] += *(Four *)&lift[m][i] * flux[c][m];
    for (int r = 0; r < 3; r++) {
      Four slope[6] = {0};
      for (int j = 0; j < NP; j++)
        for (int c = 0; c < 6; c++) slope[c] += *(Four *)&derivative[r][j][i] * u[e][c][j];
      const double *g = geometry[e].gradient[r];
      for (int c = 0; c < 3; c++) {
        int p = (c + 1) % 3, q = (c + 2) % 3;
        sum[c] += g[p] * slope[3 + q] - g[q] * slope[3 + p];
        sum[3 + c] -= g[p] * slope[q] - g[q] * slope[p];
      }
    }
    for (int c = 0; c < 6; c++) *(Four *)&out[c][i] = sum[c];
  }
}

static void stage(const Fields *restrict u, Fields *restrict next, double a, double b, double dt) {
  for (int e = 0; e < K; e++) {
    _Alignas(64) Fields f;
    rate(u, e, f);
    for (int c = 0; c < 6; c++)
      for (int i = 0; i < ROW; i++) {
        residual[e][c][i] = a * residual[e][c][i] + dt * f[c][i];
        next[e][c][i] = u[e][c][i] + b * residual[e][c][i];
      }
  }
}

static void two_stages(void) {
  stage(state[0], state[1], -0.4, 0.3, 1e-12);
  stage(state[1], state[0], -0.4, 0.3, 1e-12);
}

// Writes ∂u/∂t as [element][node][component], then the time of a stage for one element.
int main(void) {
  double seconds;
  take(&seconds, sizeof seconds);
  for (int r = 0; r < 3; r++)
    for (int i = 0; i < NP; i++)
      for (int j = 0; j < NP; j++) take(&derivative[r][j][i], sizeof(double));
  for (int f = 0; f < 4; f++)
    for (int i = 0; i < NP; i++)
      for (int t = 0; t < NF; t++) take(&lift[f * NF + t][i], sizeof(double));
  take(face_node, sizeof face_node);
  take(across, sizeof across);
  take(geometry, sizeof geometry);
  for (int e = 0; e < K; e++) {
    for (int m = 0; m < 4 * NF; m++) across[e][m] = across[e][m] / NP * 6 * ROW + across[e][m] % NP;
    for (int i = 0; i < NP; i++)
      for (int c = 0; c < 6; c++) take(&state[0][e][c][i], sizeof(double));
  }

  stage(state[0], state[1], 0, 0, 1);
  for (int e = 0; e < K; e++)
    for (int i = 0; i < NP; i++)
      for (int c = 0; c < 6; c++) give(&residual[e][c][i], 1);
  double time = fastest(two_stages, seconds) / 2 / K;
  give(&time, 1);
}
