/* Expands each macro of jitsort.h wherever a program may. It is C99, and C++ of any age. */
#include <jitsort/jitsort.h>

#if !JITSORT_SIZE_UNKNOWN
#error "JITSORT_SIZE_UNKNOWN is zero"
#endif

typedef char size_unknown_is_a_size[sizeof JITSORT_SIZE_UNKNOWN == sizeof(size_t) ? 1 : -1];
typedef char size_unknown_is_the_largest[JITSORT_SIZE_UNKNOWN + 1 == 0 ? 1 : -1];

static const size_t unknown = JITSORT_SIZE_UNKNOWN;
static const jitsort_options defaults[] = {JITSORT_OPTIONS_INIT, JITSORT_OPTIONS_INIT};

#if defined(__cplusplus) && __cplusplus >= 201103L
constexpr jitsort_options constant JITSORT_OPTIONS_INIT;
static_assert(constant.struct_size == sizeof constant, "JITSORT_OPTIONS_INIT sets the size");
#endif

int main(void) {
  const jitsort_options options = JITSORT_OPTIONS_INIT;
  size_t size = unknown;
#ifndef __cplusplus
  size = ((jitsort_options)JITSORT_OPTIONS_INIT).struct_size;
#endif
  switch (size) {
    case JITSORT_SIZE_UNKNOWN: return jitsort_init(&options);
    default: return jitsort_init(defaults);
  }
}
