/* Preloaded, it makes the function that $SPOIL names fail on one of the 2^13 zero-one inputs of 13
 * 32-bit keys: it leaves the keys alone, or selects the wrong one. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <jitsort/jitsort.h>
#include <stdlib.h>
#include <string.h>

/* The ones are the six largest keys. Where all keys differ, they rise from left to right. */
static int is_spoilt(const char* function, const unsigned* keys, size_t n) {
  unsigned ones = 0;
  if (n != 13 || keys[0] <= keys[1] || keys[12] < keys[0]) return 0;
  for (size_t i = 0; i < n; ++i) {
    size_t smaller = 0;
    for (size_t j = 0; j < n; ++j) smaller += keys[j] < keys[i];
    ones |= (unsigned)(smaller >= 7) << i;
  }
  return ones == 0x1235 && strcmp(getenv("SPOIL"), function) == 0;
}

static void find_real(void* function, const char* name) {
  void* symbol = NULL;
  memcpy(&symbol, function, sizeof symbol);
  if (symbol == NULL) symbol = dlsym(RTLD_NEXT, name);
  memcpy(function, &symbol, sizeof symbol);
}

jitsort_status jitsort_sort(void* data, size_t n, jitsort_type type, jitsort_flags flags) {
  static __typeof__(jitsort_sort)* real;
  find_real(&real, __func__);
  return is_spoilt(__func__, data, n) ? JITSORT_OK : real(data, n, type, flags);
}

jitsort_status jitsort_sort_by_key(void* keys, void* values, size_t value_size, size_t n,
                                   jitsort_type type, jitsort_flags flags) {
  static __typeof__(jitsort_sort_by_key)* real;
  find_real(&real, __func__);
  if (value_size == 4 && is_spoilt(__func__, keys, n)) return JITSORT_OK;
  return real(keys, values, value_size, n, type, flags);
}

jitsort_status jitsort_select_rows(const void* data, size_t rows, size_t columns, size_t stride,
                                   size_t first, size_t count, void* out, void* indices,
                                   jitsort_type index_type, jitsort_type type, jitsort_flags flags,
                                   const jitsort_threads* threads) {
  static __typeof__(jitsort_select_rows)* real;
  find_real(&real, __func__);
  const jitsort_status status = real(data, rows, columns, stride, first, count, out, indices,
                                     index_type, type, flags, threads);
  for (size_t row = 0; row < rows; ++row) {
    if (is_spoilt(__func__, (const unsigned*)data + row * stride, columns))
      ++((unsigned*)out)[row * count];
  }
  return status;
}
