// The C of an export. c_files.cpp fills in the blanks between the at signs.
#pragma once

#include <string_view>

namespace jitsort::c_template {

inline constexpr std::string_view kHeader = R"(#ifndef JITSORT_EXPORT_@NAME@
#define JITSORT_EXPORT_@NAME@

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Every function takes any size, and is safe from any thread. -0.0 counts as less than +0.0, and
 * NaNs go last in both orders. Pairs with equal keys end in any order.
 *
 * sort         sorts n items in place, in O(n log n) time.
 * sort_rows    sorts each row of a matrix in place. Rows start `stride` items apart.
 * select_rows  writes, for each row, the `count` items that a sort would put from position `first`
 *              on. They lie back to back in `out`, which must not overlap `data`.
 *
 * The last two return 0, or with nothing written one of these: */
enum {
  @NAME@_bad_shape = 1, /* the stride is less than the columns, or the positions pass the row's end */
  @NAME@_no_memory = 2  /* select_rows copies a row of over 256 items to the heap */
};
@DECLARATIONS@
#ifdef __cplusplus
}
#endif

#endif
)";

inline constexpr std::string_view kPair = R"(
typedef struct @TYPE@ {
  @KEY_TYPE@ key;
  @VALUE_TYPE@ value;
} @TYPE@;
)";

inline constexpr std::string_view kDeclarations = R"(
void @NAME@_sort_@SUFFIX@(@TYPE@* data, size_t n);
int @NAME@_sort_rows_@SUFFIX@(@TYPE@* data, size_t rows, size_t columns, size_t stride);
int @NAME@_select_rows_@SUFFIX@(const @TYPE@* data, size_t rows, size_t columns, size_t stride,
    size_t first, size_t count, @TYPE@* out);
)";

inline constexpr std::string_view kCommon = R"(#include "@NAME@.h"

#include <stdlib.h>
#include <string.h>

/* Elsewhere, and on a CPU below every exported level, plain C does all the work. */
#if @CONDITION@
#define HAS_KERNELS 1
#else
#define HAS_KERNELS 0
#endif

#define KERNEL(name) __attribute__((visibility("hidden"))) int name(void*, size_t, void*)

enum { most_lanes = @MOST_LANES@, longest_insertion = 12, longest_row_on_stack = 256 };

typedef int (*kernel_entry)(void* data, size_t n, void* job);

/* Its job is this struct, where it finds the kernels that it calls. */
struct kernel {
  kernel_entry entry;
  const struct kernel* const* parts;
};

/* Takes `lanes` rows at a time. A list of these ends with a null entry. */
struct lane_kernel {
  kernel_entry entry;
  size_t columns, first, count, lanes;
};

/* The kernels for one type, order and set of instructions. Any of them may be missing. */
struct level {
  const struct kernel* const* by_size;
  size_t size_count;
  kernel_entry partition;
  size_t vector_items, block_items;
  const struct lane_kernel* rows;
  const struct lane_kernel* selections;
};

static const struct level no_kernels = {.size_count = 0};

/* All kernels have one signature, also for the arguments that they only read. */
static inline void* only_read(const void* argument) {
  void* plain;
  memcpy(&plain, &argument, sizeof plain);
  return plain;
}

static inline int sort_by_kernel(void* data, size_t n, const struct level* level) {
  const struct kernel* const kernel = n < level->size_count ? level->by_size[n] : NULL;
  if (kernel != NULL) kernel->entry(data, n, only_read(kernel));
  return kernel != NULL;
}

/* Deals the first `whole` items, which fill whole vectors, and returns how many went left. The
 * kernel stores whole vectors, so it needs room: two blocks from the left and one from the right
 * are moved aside, with the odd vectors, and dealt last. */
__attribute__((noinline)) static size_t deal_vectors(char* data, size_t whole, size_t item_bytes,
                                                     uint64_t pivot, const struct level* level) {
  __attribute__((aligned(64))) char aside[@ASIDE_BYTES@];
  const size_t block = level->block_items;
  const size_t all_blocks = whole >> __builtin_ctzll(block);
  const size_t blocks = all_blocks > 3 ? all_blocks - 3 : 0;
  const size_t held = whole - blocks * block;
  const size_t left_bytes = (blocks == 0 ? held : held - block) * item_bytes;
  char* const end = data + whole * item_bytes;
  struct {
    uint64_t pivot;
    char *left_end, *right_start, *aside;
    size_t aside_vectors;
  } job = {pivot, data, end, aside, held >> __builtin_ctzll(level->vector_items)};
  memcpy(aside, data, left_bytes);
  if (blocks != 0) memcpy(aside + left_bytes, end - block * item_bytes, block * item_bytes);
  level->partition(data + left_bytes, blocks, &job);
  return (size_t)(job.left_end - data);
}

/* Also lists where each lane's row starts, in words. A 16-byte item has two. */
static const struct lane_kernel* find_lane_kernel(const struct lane_kernel* kernel, size_t columns,
                                                  size_t first, size_t count, size_t stride,
                                                  size_t item_bytes, size_t* starts) {
  for (; kernel != NULL && kernel->entry != NULL; ++kernel) {
    if (kernel->columns != columns || kernel->first != first || kernel->count != count) continue;
    for (size_t lane = 0; lane < kernel->lanes; ++lane)
      starts[lane] = lane * stride * (item_bytes > 8 ? 2 : 1);
    return kernel;
  }
  return NULL;
}

typedef void (*row_sorter)(void* data, size_t n, const struct level* level);

static int sort_rows(char* data, size_t rows, size_t columns, size_t stride, size_t item_bytes,
                     row_sorter sort, const struct level* level) {
  size_t starts[most_lanes];
  size_t row = 0;
  const struct lane_kernel* const kernel =
      find_lane_kernel(level->rows, columns, 0, 0, stride, item_bytes, starts);
  if (stride < columns) return @NAME@_bad_shape;
  if (kernel != NULL && rows >= kernel->lanes) {
    struct {
      const size_t* starts;
      size_t starts_step, data_step, is_packed;
    } job = {starts, 0, kernel->lanes * stride * item_bytes, stride == columns};
    kernel->entry(data, rows / kernel->lanes, &job);
    row = rows - rows % kernel->lanes;
  }
  for (; row < rows && columns > 1; ++row) sort(data + row * stride * item_bytes, columns, level);
  return 0;
}

static int select_rows(const char* data, size_t rows, size_t columns, size_t stride, size_t first,
                       size_t count, char* out, size_t item_bytes, row_sorter sort,
                       const struct level* level) {
  __attribute__((aligned(64))) char on_stack[longest_row_on_stack * 16];
  char* copy = on_stack;
  size_t starts[most_lanes];
  size_t row = 0;
  const struct lane_kernel* const kernel =
      find_lane_kernel(level->selections, columns, first, count, stride, item_bytes, starts);
  if (stride < columns || first > columns || count > columns - first) return @NAME@_bad_shape;
  if (rows == 0 || count == 0) return 0;
  if (columns > longest_row_on_stack) copy = (char*)malloc(columns * item_bytes);
  if (copy == NULL) return @NAME@_no_memory;
  if (kernel != NULL && rows >= kernel->lanes) {
    struct {
      const size_t* starts;
      size_t data_step;
      char* out;
    } job = {starts, kernel->lanes * stride * item_bytes, out};
    kernel->entry(only_read(data), rows / kernel->lanes, &job);
    row = rows - rows % kernel->lanes;
  }
  for (; row < rows; ++row) {
    memcpy(copy, data + row * stride * item_bytes, columns * item_bytes);
    sort(copy, columns, level);
    memcpy(out + row * count * item_bytes, copy + first * item_bytes, count * item_bytes);
  }
  if (copy != on_stack) free(copy);
  return 0;
}
)";

inline constexpr std::string_view kQuicksort = R"(
/* ---- @ID@ */

typedef struct __attribute__((may_alias)) {
  @BITS@ key@REST@;
} item_@ID@;

/* An ordinal is an unsigned number that sorts as its key should. Only floats flip. */
static inline @BITS@ flip_negative_@ID@(@BITS@ key) {
  return (@BITS@)(key ^ (@MAGNITUDE@ & (@BITS@)(0 - (@BITS@)((key & @SIGN@) != 0))));
}
static inline @BITS@ ordinal_@ID@(const item_@ID@* item) {
  return (@BITS@)((flip_negative_@ID@(item->key) ^ @FLIP@) + @BIAS@);
}
static inline @BITS@ key_of_@ID@(@BITS@ ordinal) {
  return flip_negative_@ID@((@BITS@)((@BITS@)(ordinal - @BIAS@) ^ @FLIP@));
}

static void insert_each_@ID@(item_@ID@* items, size_t n) {
  for (size_t i = 1; i < n; ++i) {
    const item_@ID@ item = items[i];
    size_t at = i;
    for (; at > 0 && ordinal_@ID@(&item) < ordinal_@ID@(&items[at - 1]); --at)
      items[at] = items[at - 1];
    items[at] = item;
  }
}

static void sift_down_@ID@(item_@ID@* heap, size_t n, size_t at, item_@ID@ item) {
  for (size_t child = 2 * at + 1; child < n; at = child, child = 2 * at + 1) {
    if (child + 1 < n && ordinal_@ID@(&heap[child]) < ordinal_@ID@(&heap[child + 1])) ++child;
    if (ordinal_@ID@(&heap[child]) <= ordinal_@ID@(&item)) break;
    heap[at] = heap[child];
  }
  heap[at] = item;
}

static void heapsort_@ID@(item_@ID@* items, size_t n) {
  for (size_t i = n / 2; i-- > 0;) sift_down_@ID@(items, n, i, items[i]);
  while (--n > 0) {
    const item_@ID@ last = items[n];
    items[n] = items[0];
    sift_down_@ID@(items, n, 0, last);
  }
}

/* A median of medians of 3, 9 or 27 samples, whose positions no period in the keys lines up with. */
static @BITS@ pivot_@ID@(const item_@ID@* items, size_t n) {
  @BITS@ ordinals[27];
  const size_t samples = n < 32 ? 3 : n < 256 ? 9 : 27;
  const size_t stride = n < 32 ? n / 3 : n < 256 ? n / 9 : n / 27;
  for (size_t i = 0; i < samples; ++i) {
    const uint64_t fraction = (uint64_t)(n + i) * (n + i) * 0x9e3779b97f4a7c15u >> 48;
    ordinals[i] = ordinal_@ID@(&items[i * stride + (size_t)(stride * fraction >> 16)]);
  }
  for (size_t third = samples / 3; third != 0; third /= 3) {
    for (size_t i = 0; i < third; ++i) {
      /* Masks, because compilers turn chains of min and max into branches. */
      const @BITS@ a = ordinals[i], b = ordinals[i + third], c = ordinals[i + 2 * third];
      const @BITS@ b_is_middle = (@BITS@)(0 - (@BITS@)((a < b) == (b < c)));
      const @BITS@ c_is_middle = (@BITS@)(0 - (@BITS@)((a < c) != (b < c)));
      ordinals[i] = (@BITS@)(a ^ ((a ^ b) & b_is_middle) ^ ((a ^ c) & c_is_middle));
    }
  }
  return ordinals[0];
}

/* Puts the items with an ordinal of at most `limit` first, and returns how many they are. */
static size_t partition_@ID@(item_@ID@* items, size_t n, @BITS@ limit, const struct level* level) {
  const size_t whole = level->partition != NULL ? n & (0 - level->vector_items) : 0;
  size_t left = 0;
  if (whole != 0)
    left = deal_vectors((char*)items, whole, sizeof *items, key_of_@ID@(limit), level) / sizeof *items;
  for (size_t i = whole; i < n; ++i) {
    const item_@ID@ item = items[i];
    items[i] = items[left];
    items[left] = item;
    left += ordinal_@ID@(&item) <= limit;
  }
  return left;
}

static void quicksort_@ID@(item_@ID@* items, size_t n, int splits_left, const struct level* level) {
  while (n > 1 && !sort_by_kernel(items, n, level)) {
    if (n <= longest_insertion || splits_left-- == 0) {
      n <= longest_insertion ? insert_each_@ID@(items, n) : heapsort_@ID@(items, n);
      return;
    }
    const @BITS@ pivot = pivot_@ID@(items, n);
    const size_t left = partition_@ID@(items, n, pivot, level);
    if (left == n) { /* the pivot is the last key, so its copies are done once they are at the end */
      n = pivot == 0 ? 0 : partition_@ID@(items, n, (@BITS@)(pivot - 1), level);
    } else if (left < n - left) {
      quicksort_@ID@(items, left, splits_left, level);
      items += left;
      n -= left;
    } else {
      quicksort_@ID@(items + left, n - left, splits_left, level);
      n = left;
    }
  }
}

static inline void sort_@ID@(void* data, size_t n, const struct level* level) {
  if (!sort_by_kernel(data, n, level))
    quicksort_@ID@((item_@ID@*)data, n, 2 * (64 - __builtin_clzll(n | 1)), level);
}
)";

inline constexpr std::string_view kFunctions = R"(
#if HAS_KERNELS
/* For the arrays that a kernel declines, such as floats with a NaN. */
__attribute__((unused)) static int stand_in_@ID@(void* data, size_t n, void* job) {
  (void)job;
  sort_@ID@(data, n, &no_kernels);
  return 0;
}

@TABLES@#endif

static inline const struct level* level_@ID@(void) {
  const struct level* level = &no_kernels;
#if HAS_KERNELS
@CHOICE@#endif
  return level;
}

void @NAME@_sort_@SUFFIX@(@TYPE@* data, size_t n) { sort_@ID@(data, n, level_@ID@()); }

int @NAME@_sort_rows_@SUFFIX@(@TYPE@* data, size_t rows, size_t columns, size_t stride) {
  return sort_rows((char*)data, rows, columns, stride, sizeof *data, sort_@ID@, level_@ID@());
}

int @NAME@_select_rows_@SUFFIX@(const @TYPE@* data, size_t rows, size_t columns, size_t stride,
    size_t first, size_t count, @TYPE@* out) {
  return select_rows((const char*)data, rows, columns, stride, first, count, (char*)out,
                     sizeof *data, sort_@ID@, level_@ID@());
}
)";

}  // namespace jitsort::c_template
