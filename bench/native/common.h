// A baseline reads raw arrays from standard input and writes doubles to standard output.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void take(void *to, size_t bytes) {
  if (fread(to, 1, bytes, stdin) != bytes) exit(1);
}

static void give(const double *values, size_t count) { fwrite(values, sizeof(double), count, stdout); }

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

// The least time of one call, in seconds, from laps of at least 2 ms.
static double fastest(void (*action)(void), double seconds) {
  double best = 1e9, end = now() + seconds;
  for (int laps = 0, calls = 1; laps < 3 || now() < end;) {
    double start = now();
    for (int call = 0; call < calls; call++) action();
    double lap = now() - start;
    if (lap < 2e-3) {
      calls *= 2;
      continue;
    }
    laps++;
    if (lap / calls < best) best = lap / calls;
  }
  return best;
}
