/* cc minimal.c $(pkg-config --cflags --libs jitsort) */
#include <jitsort/jitsort.h>
#include <stdint.h>
#include <stdio.h>

int main(void) {
  int32_t values[] = {31, -4, 15, 9, -26, 5};
  const size_t n = sizeof values / sizeof values[0];

  if (jitsort_sort(values, n, JITSORT_I32, JITSORT_ASCENDING) != JITSORT_OK) {
    fprintf(stderr, "%s\n", jitsort_last_error());
    return 1;
  }
  for (size_t i = 0; i < n; ++i) printf("%d%c", (int)values[i], i + 1 < n ? ' ' : '\n');
  return 0;
}
