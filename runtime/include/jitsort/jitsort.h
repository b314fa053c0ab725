/* jitsort: sorting kernels generated and tuned for the CPU in hand. C99.
 * SPDX-License-Identifier: MIT
 *
 * Every function may be called from any thread. One that fails leaves its data untouched. */
#ifndef JITSORT_JITSORT_H
#define JITSORT_JITSORT_H

#include <stddef.h>
#include <stdint.h>

/* noplt saves a jump per call, which shows when a sort takes a nanosecond. */
#if defined(__GNUC__) && !defined(__clang__)
#define JITSORT_API __attribute__((visibility("default"), noplt))
#else
#define JITSORT_API __attribute__((visibility("default")))
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef int jitsort_status;
enum {
  JITSORT_OK = 0,
  JITSORT_ERROR_ARGUMENT = 1,    /* a bad pointer, size, type, flag or name */
  JITSORT_ERROR_UNSUPPORTED = 2, /* well formed, but not possible here */
  JITSORT_ERROR_IO = 3,
  JITSORT_ERROR_MEMORY = 4,
  JITSORT_ERROR_INTERNAL = 5
};

/* A pair is `struct { key; value; }`. The value is any bits, a pointer too. */
typedef int jitsort_type;
enum {
  JITSORT_U16 = 0,
  JITSORT_I16 = 1,
  JITSORT_U32 = 2,
  JITSORT_I32 = 3,
  JITSORT_U64 = 4,
  JITSORT_I64 = 5,
  JITSORT_F32 = 6,
  JITSORT_F64 = 7,
  /* 8 bytes: a uint32_t, int32_t or float key and a 32-bit value. */
  JITSORT_KV32 = 8,
  JITSORT_KVI32 = 9,
  JITSORT_KVF32 = 10,
  /* 16 bytes: a uint64_t, int64_t or double key and a 32- or 64-bit value. */
  JITSORT_KV64 = 11,
  JITSORT_KVI64 = 12,
  JITSORT_KVF64 = 13,
  /* 16 bytes: a uint32_t, int32_t or float key and a 64-bit value. */
  JITSORT_KV32_64 = 14,
  JITSORT_KVI32_64 = 15,
  JITSORT_KVF32_64 = 16,
  JITSORT_F16 = 17, /* IEEE half precision */
  JITSORT_BF16 = 18,
  JITSORT_U8 = 19,
  JITSORT_I8 = 20,
  JITSORT_U128 = 21 /* the low 64 bits first; aligned to 8 bytes */
};

typedef unsigned jitsort_flags;
enum {
  JITSORT_ASCENDING = 0,
  JITSORT_DESCENDING = 1,
  /* For a table's column alone. Without them, NaNs and then nulls go last in both directions. */
  JITSORT_NULLS_FIRST = 2,
  JITSORT_NANS_FIRST = 4
};

/* Sorts n items in place. NaNs go last in both directions; pairs with equal keys end in any order.
 * `data` needs its type's natural alignment, and may be NULL when n is 0. */
JITSORT_API jitsort_status jitsort_sort(void* data, size_t n, jitsort_type type,
                                        jitsort_flags flags);

/* Calls work(context, i) for each i below `workers`, at the same time where it can, and returns
 * when all have returned. No call waits for another, so running them one by one is correct too. */
typedef void (*jitsort_task_fn)(void* context, size_t index);
typedef void (*jitsort_executor_fn)(size_t workers, jitsort_task_fn work, void* context,
                                    void* user);

/* Allows a call to use threads. Given NULL in its place, the calling thread does all the work. */
typedef struct jitsort_threads {
  size_t struct_size;
  size_t count; /* at most this many, the caller's included; 0: one for each CPU that it may use */
  jitsort_executor_fn executor; /* NULL: the call starts and ends its own threads */
  void* executor_user;
} jitsort_threads;

JITSORT_API jitsort_status jitsort_sort_threaded(void* data, size_t n, jitsort_type type,
                                                 jitsort_flags flags,
                                                 const jitsort_threads* threads);

/* Sort each row, or each column, of a row-major matrix. `stride` is the number of items from one
 * row's start to the next, at least `columns`. Items between rows are not touched. */
JITSORT_API jitsort_status jitsort_sort_rows(void* data, size_t rows, size_t columns, size_t stride,
                                             jitsort_type type, jitsort_flags flags,
                                             const jitsort_threads* threads);
JITSORT_API jitsort_status jitsort_sort_columns(void* data, size_t rows, size_t columns,
                                                size_t stride, jitsort_type type,
                                                jitsort_flags flags,
                                                const jitsort_threads* threads);

#define JITSORT_SIZE_UNKNOWN SIZE_MAX

/* Sorts the items from offsets[i] up to offsets[i + 1], for each i below `segments`. `offset_type`
 * is JITSORT_U32, _I32, _U64 or _I64. Offsets that are negative, decrease or pass `data_size`, the
 * number of items or JITSORT_SIZE_UNKNOWN, are refused. */
JITSORT_API jitsort_status jitsort_sort_segments(void* data, size_t data_size, const void* offsets,
                                                 jitsort_type offset_type, size_t segments,
                                                 jitsort_type type, jitsort_flags flags,
                                                 const jitsort_threads* threads);

/* ---- Stable sorts ----
 *
 * These keep equal keys in input order. Both zeros are equal, and so are all NaNs. They need
 * scratch memory in proportion to the longest array, and fail with JITSORT_ERROR_MEMORY without it.
 * `index_type` is JITSORT_U32, _I32, _U64 or _I64, and must hold the largest index. No two arrays
 * of a call may overlap. */

/* order[i] becomes the index of the item that sorts at i. */
JITSORT_API jitsort_status jitsort_argsort(const void* keys, size_t n, void* order,
                                           jitsort_type index_type, jitsort_type type,
                                           jitsort_flags flags);

/* The same with the caller's scratch memory, which may have any alignment and contents. It must
 * have at least the size that the second function gives, which is enough for fewer keys too. That
 * size may differ between releases. */
JITSORT_API jitsort_status jitsort_argsort_with_workspace(const void* keys, size_t n, void* order,
                                                          jitsort_type index_type,
                                                          jitsort_type type, jitsort_flags flags,
                                                          void* workspace, size_t workspace_size);
JITSORT_API jitsort_status jitsort_argsort_workspace_size(size_t n, jitsort_type type,
                                                          size_t* bytes);

JITSORT_API jitsort_status jitsort_stable_sort(void* data, size_t n, jitsort_type type,
                                               jitsort_flags flags);

/* Sorts the keys, and moves n values of `value_size` bytes, of any alignment, with them. */
JITSORT_API jitsort_status jitsort_sort_by_key(void* keys, void* values, size_t value_size,
                                               size_t n, jitsort_type type, jitsort_flags flags);

/* The same for each row. Values have the keys' stride, counted in values. Indices count from the
 * row's start, and fill `rows * columns` places. An argsort's rows may overlap. */
JITSORT_API jitsort_status jitsort_argsort_rows(const void* keys, size_t rows, size_t columns,
                                                size_t stride, void* order, jitsort_type index_type,
                                                jitsort_type type, jitsort_flags flags,
                                                const jitsort_threads* threads);
JITSORT_API jitsort_status jitsort_stable_sort_rows(void* data, size_t rows, size_t columns,
                                                    size_t stride, jitsort_type type,
                                                    jitsort_flags flags,
                                                    const jitsort_threads* threads);
JITSORT_API jitsort_status jitsort_sort_by_key_rows(void* keys, void* values, size_t value_size,
                                                    size_t rows, size_t columns, size_t stride,
                                                    jitsort_type type, jitsort_flags flags,
                                                    const jitsort_threads* threads);

/* The same for each segment. Indices count from the segment's start, and lie where its keys do. */
JITSORT_API jitsort_status jitsort_argsort_segments(const void* keys, size_t data_size,
                                                    const void* offsets, jitsort_type offset_type,
                                                    size_t segments, void* order,
                                                    jitsort_type index_type, jitsort_type type,
                                                    jitsort_flags flags,
                                                    const jitsort_threads* threads);
JITSORT_API jitsort_status jitsort_stable_sort_segments(void* data, size_t data_size,
                                                        const void* offsets,
                                                        jitsort_type offset_type, size_t segments,
                                                        jitsort_type type, jitsort_flags flags,
                                                        const jitsort_threads* threads);
JITSORT_API jitsort_status jitsort_sort_by_key_segments(void* keys, void* values, size_t value_size,
                                                        size_t data_size, const void* offsets,
                                                        jitsort_type offset_type, size_t segments,
                                                        jitsort_type type, jitsort_flags flags,
                                                        const jitsort_threads* threads);

/* Sorts records by the number at `key_offset` in each. Neither needs any alignment. */
JITSORT_API jitsort_status jitsort_sort_records(void* data, size_t n, size_t record_size,
                                                size_t key_offset, jitsort_type key_type,
                                                jitsort_flags flags);

/* As qsort_r. Only whether the result is above 0 counts: then `a` sorts after `b`. Both point into
 * the array, which does not change until the last call has returned. Whatever the answers, the
 * result is a permutation. An exception passes through, and leaves the array as it was. */
typedef int (*jitsort_compare_fn)(const void* a, const void* b, void* user);
JITSORT_API jitsort_status jitsort_sort_with(void* data, size_t n, size_t size,
                                             jitsort_compare_fn compare, void* user);

/* Merges two arrays that are in the stable sorts' order into `out`, which has room for both and
 * overlaps neither. Among equal keys, those of `first` come first. An array that is out of order is
 * refused before anything is written. It needs no scratch memory. */
JITSORT_API jitsort_status jitsort_merge(const void* first, size_t first_n, const void* second,
                                         size_t second_n, void* out, jitsort_type type,
                                         jitsort_flags flags);

/* ---- Selection. k is at most n. ---- */

/* Puts at k the item that a sort would, with no later one before it and no earlier one after it.
 * In place, and in linear time on every input. With k = n it does nothing. */
JITSORT_API jitsort_status jitsort_select(void* data, size_t n, size_t k, jitsort_type type,
                                          jitsort_flags flags);

/* Puts first the k items that a sort would, in order. In place. */
JITSORT_API jitsort_status jitsort_partial_sort(void* data, size_t n, size_t k, jitsort_type type,
                                                jitsort_flags flags);

/* Writes all n indices: at k the one that jitsort_argsort would, and before it those that it
 * would, in any order. */
JITSORT_API jitsort_status jitsort_argselect(const void* keys, size_t n, size_t k, void* order,
                                             jitsort_type index_type, jitsort_type type,
                                             jitsort_flags flags);

/* For each row, writes the `count` items that a sort would put from position `first` on: the top k
 * from 0, or the median from the middle. `data` does not change, and its rows may overlap. `out`
 * and `indices` each have `rows * count` places, and one of them may be NULL. With indices, ties
 * are broken as by jitsort_argsort; without them, `index_type` is ignored. */
JITSORT_API jitsort_status jitsort_select_rows(const void* data, size_t rows, size_t columns,
                                               size_t stride, size_t first, size_t count, void* out,
                                               void* indices, jitsort_type index_type,
                                               jitsort_type type, jitsort_flags flags,
                                               const jitsort_threads* threads);

/* ---- The first k of data that comes in chunks ----
 *
 * An accumulator keeps the k items that jitsort_argsort would put first, with their indices. Among
 * equal keys the lower index wins, in whatever order the chunks come. Its memory is in proportion
 * to k. While one thread changes it, no other may use it. */
typedef struct jitsort_top_k jitsort_top_k;

JITSORT_API jitsort_status jitsort_top_k_create(size_t k, jitsort_type type, jitsort_flags flags,
                                                jitsort_top_k** accumulator);
JITSORT_API void jitsort_top_k_destroy(jitsort_top_k* accumulator); /* may be NULL */

/* data[i] gets the index first_index + i. */
JITSORT_API jitsort_status jitsort_top_k_add(jitsort_top_k* accumulator, const void* data, size_t n,
                                             uint64_t first_index);

/* Adds the items of `other`, which has the same type and order, and at least as large a k. */
JITSORT_API jitsort_status jitsort_top_k_merge(jitsort_top_k* accumulator,
                                               const jitsort_top_k* other);

/* Writes the items so far, in order, and their number, which is at most k. `out` and `indices` each
 * have room for that many, or are NULL. More items may be added afterwards. */
JITSORT_API jitsort_status jitsort_top_k_get(const jitsort_top_k* accumulator, void* out,
                                             uint64_t* indices, size_t* count);

/* ---- Any axis of an array ----
 *
 * A line is the items whose indices differ along one axis alone: a row or a column, in a matrix.
 * These calls treat each line, and make no transposed copy of the array. `data` points at the item
 * whose indices are all 0. Outputs are row-major, have no gaps, and overlap nothing. */
typedef struct jitsort_axis {
  size_t struct_size;
  size_t dimensions; /* 1 to 64 */
  const size_t* shape;
  const ptrdiff_t* strides; /* in items, of any sign; NULL: row-major, without gaps */
  size_t index;             /* of the dimension along which the lines run */
} jitsort_axis;

/* Each stride must step over all that the smaller ones reach, so that no item is in two lines. The
 * calls below, which only read, take any strides. */
JITSORT_API jitsort_status jitsort_sort_axis(void* data, const jitsort_axis* axis,
                                             jitsort_type type, jitsort_flags flags,
                                             const jitsort_threads* threads);

/* As jitsort_argsort_rows. `order` has the array's shape. */
JITSORT_API jitsort_status jitsort_argsort_axis(const void* keys, const jitsort_axis* axis,
                                                void* order, jitsort_type index_type,
                                                jitsort_type type, jitsort_flags flags,
                                                const jitsort_threads* threads);

/* As jitsort_select_rows. The outputs have the array's shape, but `count` items along the axis. */
JITSORT_API jitsort_status jitsort_select_axis(const void* data, const jitsort_axis* axis,
                                               size_t first, size_t count, void* out, void* indices,
                                               jitsort_type index_type, jitsort_type type,
                                               jitsort_flags flags, const jitsort_threads* threads);

/* ---- Quantiles, of numbers of up to 64 bits ---- */

/* How to get a value where a quantile falls between two items. The names are NumPy's. */
typedef int jitsort_quantile_method;
enum {
  JITSORT_QUANTILE_LINEAR = 0,
  /* These five pick one of the items. */
  JITSORT_QUANTILE_LOWER = 1,
  JITSORT_QUANTILE_HIGHER = 2,
  JITSORT_QUANTILE_NEAREST = 3,
  JITSORT_QUANTILE_INVERTED_CDF = 4,
  JITSORT_QUANTILE_CLOSEST_OBSERVATION = 5,

  JITSORT_QUANTILE_MIDPOINT = 6,
  JITSORT_QUANTILE_AVERAGED_INVERTED_CDF = 7,
  JITSORT_QUANTILE_INTERPOLATED_INVERTED_CDF = 8,
  JITSORT_QUANTILE_HAZEN = 9,
  JITSORT_QUANTILE_WEIBULL = 10,
  JITSORT_QUANTILE_MEDIAN_UNBIASED = 11,
  JITSORT_QUANTILE_NORMAL_UNBIASED = 12,
  JITSORT_QUANTILE_MEAN = 13 /* as MIDPOINT, but rounded as (a + b) / 2, like numpy.median */
};

/* Zero it, and set struct_size. */
typedef struct jitsort_quantiles {
  size_t struct_size;
  const double* q; /* each from 0 to 1, in any order */
  size_t count;
  jitsort_quantile_method method;
  /* JITSORT_F32 or _F64; or the data's own type, with a method that picks an item. */
  jitsort_type out_type;
  int skip_nans; /* zero: a line with a NaN gives NaN */
  /* Non-zero: beside an infinity, give what NumPy's formula does, which is often NaN. */
  int numpy_infinities;
  size_t* empty_count; /* unless NULL, receives how many lines had no item, or only skipped ones */
} jitsort_quantiles;

/* `out` gets the first quantile of every line, then the second of every line, and so on. An empty
 * line gives NaN, and is refused if `out_type` is an integer. `data` does not change. */
JITSORT_API jitsort_status jitsort_quantiles_axis(const void* data, const jitsort_axis* axis,
                                                  const jitsort_quantiles* quantiles, void* out,
                                                  jitsort_type type,
                                                  const jitsort_threads* threads);
JITSORT_API jitsort_status jitsort_quantiles_segments(const void* data, size_t data_size,
                                                      const void* offsets, jitsort_type offset_type,
                                                      size_t segments,
                                                      const jitsort_quantiles* quantiles, void* out,
                                                      jitsort_type type,
                                                      const jitsort_threads* threads);

/* ---- Rank filters, of numbers of up to 64 bits ----
 *
 * A window is the items round a place in an array. A rank filter sorts the window of each place,
 * and writes the item that comes at `rank`, counted from 0. NaNs sort last. */

/* What a window sees beyond the ends of a b c d. The names are SciPy's. */
typedef int jitsort_border;
enum {
  JITSORT_BORDER_REFLECT = 0,  /* b a | a b c d | d c */
  JITSORT_BORDER_CONSTANT = 1, /* k k | a b c d | k k */
  JITSORT_BORDER_NEAREST = 2,  /* a a | a b c d | d d */
  JITSORT_BORDER_MIRROR = 3,   /* c b | a b c d | c b */
  JITSORT_BORDER_WRAP = 4      /* c d | a b c d | a b */
};

/* Zero it, and set struct_size. The lists have an entry for each dimension. */
typedef struct jitsort_filter {
  size_t struct_size;
  size_t dimensions;            /* 1 to 64 */
  const size_t* shape;          /* of the data, and of the output */
  const ptrdiff_t* strides;     /* in items, of any sign; NULL: row-major, without gaps */
  const ptrdiff_t* out_strides; /* the same for the output */
  const size_t* size;           /* of the window. At most three are above 1; give channels 1 */
  /* Row-major, of the window's size, and non-zero for each item that counts; NULL: all do. */
  const unsigned char* footprint;
  /* The window of index i starts at i - size / 2 - origin, and must include i. NULL: zeros. */
  const ptrdiff_t* origin;
  jitsort_border border;
  const void* constant; /* one item, for JITSORT_BORDER_CONSTANT; NULL: zero */
} jitsort_filter;

#define JITSORT_MEDIAN SIZE_MAX /* as a rank: half the number of items, rounded down */

/* `data` does not change. `out` must not overlap it. */
JITSORT_API jitsort_status jitsort_rank_filter(const void* data, const jitsort_filter* filter,
                                               size_t rank, void* out, jitsort_type type,
                                               const jitsort_threads* threads);

/* Along the axis, out[i] is the median of the items from i - window + 1 to i that exist and are not
 * NaN: the middle one, or the mean of the middle two. It is NaN where there are fewer than
 * `min_count`, which is 1 to `window`. `out` is row-major, has the array's shape, and holds float
 * for JITSORT_F32, _F16 and _BF16, and double for the other types. After JITSORT_ERROR_MEMORY, a
 * part of it may have been written. */
JITSORT_API jitsort_status jitsort_move_median(const void* data, const jitsort_axis* axis,
                                               size_t window, size_t min_count, void* out,
                                               jitsort_type type, const jitsort_threads* threads);

/* ---- Tables: strings, nulls and several columns ----
 *
 * A table is a list of key columns with the same number of rows, at most 2^40. Rows are ordered by
 * the first column, then by the second where they tie, and so on; those that tie in all keep their
 * order. Numbers compare as in the stable sorts, and strings as unsigned bytes. A table borrows its
 * columns' memory, which must not change until it is destroyed. While one thread adds to a table,
 * no other may use it. A call that fails leaves it as it was. */
typedef struct jitsort_table jitsort_table;

JITSORT_API jitsort_status jitsort_table_create(jitsort_table** table);
JITSORT_API void jitsort_table_destroy(jitsort_table* table); /* may be NULL */
JITSORT_API size_t jitsort_table_rows(const jitsort_table* table);

/* What `data` holds for each row. Only offsets need to be aligned. */
typedef int jitsort_layout;
enum {
  JITSORT_LAYOUT_NUMBERS = 0, /* an item of `type`, which is not a pair */
  JITSORT_LAYOUT_BOOLS = 1,   /* a byte, which is true unless it is 0 */
  JITSORT_LAYOUT_BITS = 2,    /* a bit, laid out as in `validity` */
  JITSORT_LAYOUT_BYTES = 3,   /* `size` bytes */
  JITSORT_LAYOUT_STRINGS = 4, /* the bytes from offsets[row] up to offsets[row + 1] */
  JITSORT_LAYOUT_SLICES = 5   /* a jitsort_slice */
};

typedef struct jitsort_slice {
  const void* data; /* may be NULL if size is 0 */
  size_t size;
} jitsort_slice;

/* Zero it, and set struct_size. */
typedef struct jitsort_column {
  size_t struct_size;
  jitsort_layout layout;
  jitsort_type type; /* of the numbers; or of the offsets: JITSORT_U32, _I32, _U64 or _I64 */
  size_t rows;
  const void* data;
  size_t size; /* of a row of bytes; for strings, of all `data`, or JITSORT_SIZE_UNKNOWN */
  const void* offsets;
  ptrdiff_t stride; /* bytes from one row to the next, of any sign; 0: back to back */
  /* Unless NULL, a row is null if bit first_bit + row is 0. A byte's lowest bit comes first. */
  const uint8_t* validity;
  size_t first_bit;
  jitsort_flags flags;
} jitsort_column;

JITSORT_API jitsort_status jitsort_table_add(jitsort_table* table, const jitsort_column* column);

/* Arrow's C data and C stream interfaces. Any header that defines these structs will do. */
struct ArrowSchema;
struct ArrowArray;
struct ArrowArrayStream;

typedef struct jitsort_arrow_key {
  /* A column of a record batch, or NULL for each in turn. An array of another type ignores it. */
  const char* name;
  jitsort_flags flags;
} jitsort_arrow_key;

/* Neither releases its arguments. The table borrows the array's buffers. It reads the stream to its
 * end, and owns the arrays that come out. */
JITSORT_API jitsort_status jitsort_table_add_arrow(jitsort_table* table,
                                                   const struct ArrowSchema* schema,
                                                   const struct ArrowArray* array,
                                                   const jitsort_arrow_key* keys, size_t key_count);
JITSORT_API jitsort_status jitsort_table_add_arrow_stream(jitsort_table* table,
                                                          struct ArrowArrayStream* stream,
                                                          const jitsort_arrow_key* keys,
                                                          size_t key_count);

/* order[i] becomes the row that sorts at i, for the first `limit` places or, if the table has fewer
 * rows, for all. The outputs of these calls must not overlap a column. */
JITSORT_API jitsort_status jitsort_table_argsort(const jitsort_table* table, size_t limit,
                                                 void* order, jitsort_type index_type,
                                                 const jitsort_threads* threads);

/* Sorts each `length` rows on their own, and counts indices from their start. */
JITSORT_API jitsort_status jitsort_table_argsort_each(const jitsort_table* table, size_t length,
                                                      void* order, jitsort_type index_type,
                                                      const jitsort_threads* threads);

/* Finds the distinct rows, in sorted order, and writes their number to `count`. `first` gets the
 * first row of each, `counts` how often each occurs, and `inverse` which of them each row is. Each
 * of the three is NULL, or has room for one index a row, all of which may be written. */
JITSORT_API jitsort_status jitsort_table_unique(const jitsort_table* table, void* first,
                                                void* inverse, void* counts,
                                                jitsort_type index_type, size_t* count,
                                                const jitsort_threads* threads);

/* ---- Errors and names ---- */

/* The cause of this thread's latest failure. Valid until its next one. */
JITSORT_API const char* jitsort_last_error(void);

/* "major.minor.patch" of the library in use. */
JITSORT_API const char* jitsort_version(void);

/* "u32", "kv64"...; NULL for a type that this library lacks. Types count up from 0. */
JITSORT_API const char* jitsort_type_name(jitsort_type type);

/* ---- Start-up ---- */

typedef int jitsort_effort;
enum { JITSORT_EFFORT_QUICK = 0, JITSORT_EFFORT_ESTIMATE = 1, JITSORT_EFFORT_THOROUGH = 2 };

typedef int jitsort_orders;
enum { JITSORT_ORDERS_BOTH = 0, JITSORT_ORDERS_ASCENDING = 1, JITSORT_ORDERS_DESCENDING = 2 };

/* Log and progress callbacks may sort, and may call no other function that returns a status.
 * `level` is "trace", "debug", "info", "warning" or "error". */
typedef void (*jitsort_log_fn)(const char* level, const char* message, void* user);
typedef void (*jitsort_progress_fn)(jitsort_type type, size_t done, size_t total, void* user);

/* A kernel is a routine for some sizes of one type and order. Tuning times the candidates for a
 * size, and a profile is a file of the winners. A level is the instruction set in use. */

/* Start from JITSORT_OPTIONS_INIT. Structs grow at the end, and `struct_size` tells how far. */
typedef struct jitsort_options {
  size_t struct_size;

  /* Settings. They last for the process and override the variable of the same meaning.
   * NULL leaves a setting as it is; "" means no cap, no profile, no log and no dump. */
  const char* isa;         /* JITSORT_ISA: portable, scalar, avx2, avx512 or neon */
  const char* profile;     /* JITSORT_PROFILE: the file to read */
  const char* log_level;   /* JITSORT_LOG: trace, debug, info, warning, error, critical or off */
  const char* dump_folder; /* JITSORT_DUMP: receives each kernel that is selected */
  jitsort_log_fn log;      /* replaces standard error; the level defaults to info. log_level = ""
                              removes it */
  void* log_user;

  /* What jitsort_init tunes. */
  const jitsort_type* types;
  size_t type_count; /* 0: every type */
  jitsort_orders orders;
  jitsort_effort effort;
  int batches; /* non-zero: the kernels for rows, columns and segments too */
  int retune;  /* non-zero: for these, disregard the profile and earlier choices, forced ones too */
  jitsort_progress_fn progress;
  void* progress_user;
  int argsorts; /* non-zero: the kernels for stable sorts and for selection with indices too */

  const char* perf_map; /* A setting, JITSORT_PERF_MAP: "1" names the kernels for perf */

  /* A setting, JITSORT_AUTOTUNE: when sorts tune a size that jitsort_init has left out. "on" or "":
   * once the program has sorted enough to pay for it. "off": never. "eager": at its first sort. */
  const char* autotune;

  /* A setting, JITSORT_TUNE_FOR: how short arrays reach jitsort_sort. "just-written": filled item
   * by item a moment before. "at-rest": written earlier. "both": either way. "": as "both", but a
   * choice that was made for one of them alone is kept. */
  const char* tune_for;
} jitsort_options;

#define JITSORT_OPTIONS_INIT                                                                      \
  {                                                                                               \
    sizeof(jitsort_options), NULL, NULL, NULL, NULL, NULL, NULL, NULL, 0, 0, 0, 0, 0, NULL, NULL, \
        0, NULL, NULL, NULL                                                                       \
  }

/* Applies the settings, then chooses a kernel for every size of the types named. After it,
 * jitsort_sort of those types and orders never compiles, locks or tunes; `batches` and `argsorts`
 * extend that to the other sorts, but for selection in short rows or along an axis, and for
 * jitsort_argsort_axis, whose kernels depend on the call. It is optional: without it, starter
 * kernels, which are part of the library, serve until tuning pays. `options` may be NULL. */
JITSORT_API jitsort_status jitsort_init(const jitsort_options* options);

/* Applies the settings and tunes nothing. A change of level discards all choices. */
JITSORT_API jitsort_status jitsort_configure(const jitsort_options* options);

/* Adds the choices made so far to a profile, atomically.
 * Unless autotune is off, it first tunes the sizes that starter kernels have served. NULL writes to
 * the profile that the library reads. */
JITSORT_API jitsort_status jitsort_save_profile(const char* path);

/* Makes the named kernel serve the type, order and sizes in its name. */
JITSORT_API jitsort_status jitsort_force(const char* kernel);

/* ---- Inspection. Set `struct_size` before each call. ---- */

typedef struct jitsort_info {
  size_t struct_size;
  char cpu[128];
  char features[128];
  char isa[16];
  char isa_reason[256];
  char profile_path[4096];
  char profile_status[512];
  char ignored_settings[512]; /* variables with a bad value, and the right values; or "" */
} jitsort_info;

JITSORT_API jitsort_status jitsort_get_info(jitsort_info* info);

/* OR one of these into `flags` below, to ask about an operation other than jitsort_sort. */
enum {
  JITSORT_FOR_ROWS = 0x100, /* and segments */
  JITSORT_FOR_COLUMNS = 0x200,
  JITSORT_FOR_ARGSORT = 0x400,
  JITSORT_FOR_SORT_BY_KEY = 0x800,      /* with values as wide as the keys */
  JITSORT_FOR_MEDIAN_ROWS = 0x1000,     /* jitsort_select_rows of one item, from (n - 1) / 2 */
  JITSORT_FOR_MEDIAN_COLUMNS = 0x2000,  /* the same with jitsort_select_axis, or as a quantile */
  JITSORT_FOR_ARGSORT_COLUMNS = 0x4000, /* jitsort_argsort_axis of lines that are not rows */
  JITSORT_FOR_MEDIAN_FILTER = 0x8000,   /* jitsort_rank_filter's median of n x n items */
  JITSORT_FOR_MOVE_MEDIAN = 0x10000     /* jitsort_move_median of a row without NaNs, n at a time */
};

typedef struct jitsort_choice {
  size_t struct_size;
  size_t min_n; /* the sizes that share this choice; the last max_n is SIZE_MAX */
  size_t max_n;
  size_t timed_n; /* the size at which the times were taken */
  char kernel[128];
  char runner_up[128]; /* "" when nothing else was timed */
  char origin[16];     /* starter, estimate, quick, thorough, profile or forced */
  double ns;           /* per sort; 0 when not timed */
  double runner_up_ns;
  size_t code_bytes;       /* generated code and constants, with the kernels that it calls */
  size_t total_code_bytes; /* the same, for all choices of this type, order and operation */
  char tuned_for[16]; /* at-rest, just-written or both; "" when not timed. With just-written, the
                         times include writing and reading the array */
} jitsort_choice;

/* What serves n >= 2 items. Tunes that size first if nothing, not even a starter kernel, has yet.
 */
JITSORT_API jitsort_status jitsort_get_choice(size_t n, jitsort_type type, jitsort_flags flags,
                                              jitsort_choice* choice);

/* Receives output. `bytes[size]` is a NUL. */
typedef void (*jitsort_write_fn)(const char* bytes, size_t size, void* user);

/* Calls `write` with the name of each kernel that a thorough tuning tries for n >= 2 items. */
JITSORT_API jitsort_status jitsort_list_candidates(size_t n, jitsort_type type, jitsort_flags flags,
                                                   jitsort_write_fn write, void* user);

typedef int jitsort_dump_format;
enum {
  JITSORT_DUMP_ASSEMBLY = 0,
  JITSORT_DUMP_BYTES = 1, /* position-independent code, entry first, then its constants */
  JITSORT_DUMP_NETWORK_TEXT = 2,
  JITSORT_DUMP_NETWORK_SVG = 3
};

/* Calls `write` once, with the named kernel in that format. */
JITSORT_API jitsort_status jitsort_dump(const char* kernel, jitsort_dump_format format,
                                        jitsort_write_fn write, void* user);

/* Zero it, and set struct_size. A list has commas between its entries. The functions that are
 * written take any size: the lists say only which ones get kernels of their own. */
typedef struct jitsort_export_options {
  size_t struct_size;
  const char* name;          /* starts the name of each file and function */
  const char* folder;        /* NULL: the current one */
  const jitsort_type* types; /* any but the 8-bit and 128-bit ones */
  size_t type_count;
  jitsort_orders orders;
  const char* levels; /* such as "avx2,scalar"; NULL: all of this architecture */
  const char* sizes;  /* such as "2-100,128"; NULL: "2-1024" */
  const char* rows;   /* row lengths to sort, up to 48, such as "3,8-16" */
  const char* select; /* row lengths with the ranks to select, such as "9:4,16:0-3" */
} jitsort_export_options;

/* Writes NAME.h, NAME.c and NAME_kernels.S, which sort without this library. It takes the choices
 * that this process or a profile has, chooses the rest by rule, and times nothing. */
JITSORT_API jitsort_status jitsort_export(const jitsort_export_options* options);

#ifdef __cplusplus
}
#endif

#endif
