/* Sorts with exported code. Prints "31 15 9 5 -4 -26", and then the medians "2 5". */
#include <stdio.h>

#include "kept.h"

int main(void) {
  int32_t scores[] = {31, -4, 15, 9, -26, 5};
  kept_sort_i32_descending(scores, 6);
  for (int i = 0; i < 6; ++i) printf("%d%c", scores[i], i < 5 ? ' ' : '\n');

  const float rows[2][3] = {{3, 1, 2}, {5, 9, 4}};
  float medians[2];
  if (kept_select_rows_f32(rows[0], 2, 3, 3, 1, 1, medians) != 0) return 1;
  printf("%g %g\n", medians[0], medians[1]);
  return 0;
}
