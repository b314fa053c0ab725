/* probe [KERNEL TYPE N]: sorts twice, with that kernel if one is named, and says how it is set up.
 */
#include <jitsort/jitsort.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/auxv.h>

static unsigned long long items[4096];

/* A debugger stops here. */
__attribute__((noinline)) void sort_again(size_t n, jitsort_type type) {
  jitsort_sort(items, n, type, JITSORT_ASCENDING);
  __asm__ volatile("");
}

int main(int argc, char** argv) {
  static jitsort_info info;
  const jitsort_type type = argc > 3 ? atoi(argv[2]) : JITSORT_U32;
  const size_t n = argc > 3 ? (size_t)atoi(argv[3]) : 8;
  if (argc > 3 && jitsort_force(argv[1]) != JITSORT_OK) return 1;
  jitsort_sort(items, n, type, JITSORT_ASCENDING);
  /* The first is a NaN, and the key that padding has. */
  for (size_t i = 0; i < sizeof items / sizeof *items; ++i) items[i] = ~(i * 0x9e3779b97f4a7c15);
  sort_again(n, type);
  info.struct_size = sizeof info;
  jitsort_get_info(&info);
  printf("level %s\nprofile %s\nsecure %lu\n", info.isa, info.profile_path, getauxval(AT_SECURE));
  return 0;
}
