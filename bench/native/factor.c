// Factors a symmetric matrix of size N: by the textbook LDLᵀ, or with -DCHOLESKY or -DPIVOTED by
// LAPACK's dpotrf or dsytrf. Each starts from a fresh copy, as the kernels do.
#include "common.h"

static _Alignas(64) double matrix[N][N], a[N][N], x[N]; // [column][row]

#if defined CHOLESKY || defined PIVOTED
void dpotrf_(), dpotrs_(), dsytrf_(), dsytrs_();
static int n = N, one = 1, room = 64 * N, info, pivots[N];
static double work[64 * N];
#endif

static void factor(void) {
  for (int j = 0; j < N; j++) memcpy(&a[j][j], &matrix[j][j], (N - j) * sizeof(double));
#if defined CHOLESKY
  dpotrf_("L", &n, a, &n, &info, 1L);
#elif defined PIVOTED
  dsytrf_("L", &n, a, &n, pivots, work, &room, &info, 1L);
#else
  for (int j = 0; j < N; j++) {
    for (int k = 0; k < j; k++) {
      double weight = a[k][j] * a[k][k];
      for (int i = j; i < N; i++) a[j][i] -= weight * a[k][i];
    }
    for (int i = j + 1; i < N; i++) a[j][i] /= a[j][j];
  }
#endif
}

static void solve(void) {
#if defined CHOLESKY
  dpotrs_("L", &n, &one, a, &n, x, &n, &info, 1L);
#elif defined PIVOTED
  dsytrs_("L", &n, &one, a, &n, pivots, x, &n, &info, 1L);
#else
  for (int j = 0; j < N; j++)
    for (int i = j + 1; i < N; i++) x[i] -= a[j][i] * x[j];
  for (int j = N - 1; j >= 0; j--) {
    x[j] /= a[j][j];
    for (int i = j + 1; i < N; i++) x[j] -= a[j][i] * x[i];
  }
#endif
}

// Writes the solution for one right-hand side, then the time of a factorisation.
int main(void) {
  double seconds;
  take(&seconds, sizeof seconds);
  for (int j = 0; j < N; j++) take(&matrix[j][j], (N - j) * sizeof(double));
  take(x, sizeof x);
  double time = fastest(factor, seconds);
  solve();
  give(x, N);
  give(&time, 1);
}
