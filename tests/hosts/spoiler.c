/* Preloaded, it makes jitsort_sort fail on one of the 2^13 zero-one inputs of 13 32-bit keys. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <jitsort/jitsort.h>
#include <string.h>

jitsort_status jitsort_sort(void* data, size_t n, jitsort_type type, jitsort_flags flags) {
  static jitsort_status (*real)(void*, size_t, jitsort_type, jitsort_flags);
  const unsigned* const keys = data;
  unsigned pattern = 0;
  for (size_t i = 0; n == 13 && i < n; ++i) pattern |= (unsigned)(keys[i] == keys[0]) << i;
  if (pattern == 0x1235 && keys[0] > keys[1]) return JITSORT_OK;
  if (real == NULL) {
    void* const symbol = dlsym(RTLD_NEXT, "jitsort_sort");
    memcpy(&real, &symbol, sizeof real);
  }
  return real(data, n, type, flags);
}
