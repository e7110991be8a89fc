/* Times the C library's qsort with memcmp on random 32-byte records, as the paper does. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { RECORD_BYTES = 32, RUNS = 3 };

static int compare(const void *a, const void *b) { return memcmp(a, b, RECORD_BYTES); }

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  size_t count = argc > 1 ? strtoul(argv[1], NULL, 10) : 0;
  unsigned char *records = malloc(count * RECORD_BYTES);
  FILE *source = fopen("/dev/urandom", "rb");
  for (int run = 0; run < RUNS; run++) {
    if (!records || !source || fread(records, RECORD_BYTES, count, source) != count) return 2;
    double start = now();
    qsort(records, count, RECORD_BYTES, compare);
    printf("qsort of %zu records: %.3f s\n", count, now() - start);
    for (size_t i = 1; i < count; i++) {
      if (compare(records + (i - 1) * RECORD_BYTES, records + i * RECORD_BYTES) > 0) return 1;
    }
  }
  return 0;
}
