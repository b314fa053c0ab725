#include "tests/support/every_call.hpp"

#include <array>
#include <memory>

namespace jitsort::test {

namespace {

// Too few lines side by side to fill a vector, so that they are copied first.
struct MiddleAxis {
  explicit MiddleAxis(size_t items) : shape{items / 63, 21, 3} {}

  std::array<size_t, 3> shape;
  jitsort_axis axis{sizeof axis, shape.size(), shape.data(), nullptr, 1};
};

// The items as bytes, and then as numbers.
template <class Use>
jitsort_status with_table(const std::byte* data, size_t n, size_t bytes, jitsort_type number,
                          jitsort_flags flags, Use use) {
  jitsort_table* table = nullptr;
  jitsort_status status = jitsort_table_create(&table);
  for (const jitsort_layout layout : {JITSORT_LAYOUT_BYTES, JITSORT_LAYOUT_NUMBERS}) {
    const jitsort_column column{sizeof column, layout, number,  n,
                                data,          1,      nullptr, static_cast<ptrdiff_t>(bytes),
                                nullptr,       0,      flags};
    if (status == JITSORT_OK) status = jitsort_table_add(table, &column);
  }
  if (status == JITSORT_OK) status = use(table);
  jitsort_table_destroy(table);
  return status;
}

}  // namespace

std::vector<Call> every_call(jitsort_type type, jitsort_flags flags, size_t n) {
  const size_t bytes = item_bytes(type);
  const auto offsets = std::make_shared<std::vector<uint32_t>>(1, 0);
  while (offsets->back() + 90 < n / 2)
    offsets->push_back(offsets->back() + offsets->size() * 37 % 90);
  // The longest that runs above the queues, which takes the most stack.
  if (offsets->back() + 512 < n) offsets->push_back(offsets->back() + 512);
  offsets->push_back(n);
  const size_t segments = offsets->size() - 1;
  const size_t rows = n / 25;
  size_t workspace_size = 0;
  jitsort_argsort_workspace_size(n, type, &workspace_size);
  const auto workspace = std::make_shared<std::vector<std::byte>>(workspace_size);
  const auto middle = std::make_shared<MiddleAxis>(n);
  const jitsort_type number = bytes > 8 || is_pair(type) ? JITSORT_U32 : type;
  const auto medians = std::make_shared<std::vector<double>>(n);
  // What a selection leaves open is then sorted.
  const auto sort_rest = [=](jitsort_status status, std::byte* data) {
    return status + jitsort_sort(data, n / 3, type, flags) +
           jitsort_sort(data + n / 3 * bytes, n - n / 3, type, flags);
  };
  using Bytes = std::byte*;
  return {
      {"sort", false, [=](Bytes data, Bytes) { return jitsort_sort(data, n, type, flags); }},
      {"sort_rows", false,
       [=](Bytes data, Bytes) {
         return jitsort_sort_rows(data, rows, 25, 25, type, flags, nullptr);
       }},
      {"sort_columns", false,
       [=](Bytes data, Bytes) {
         return jitsort_sort_columns(data, n / 3, 3, 3, type, flags, nullptr);
       }},
      {"sort_segments", false,
       [=](Bytes data, Bytes) {
         return jitsort_sort_segments(data, n, offsets->data(), JITSORT_U32, segments, type, flags,
                                      nullptr);
       }},
      {"select", false,
       [=](Bytes data, Bytes) {
         return sort_rest(jitsort_select(data, n, n / 3, type, flags), data);
       }},
      {"partial_sort", false,
       [=](Bytes data, Bytes) {
         return sort_rest(jitsort_partial_sort(data, n, n / 3, type, flags), data);
       }},
      {"partial_sort of a few", false,
       [=](Bytes data, Bytes) {
         const size_t k = std::min<size_t>(n, 5);
         const jitsort_status status = jitsort_partial_sort(data, n, k, type, flags);
         return status + jitsort_sort(data + k * bytes, n - k, type, flags);
       }},
      {"argsort", true,
       [=](Bytes data, Bytes out) {
         return jitsort_argsort(data, n, out, JITSORT_U64, type, flags);
       }},
      {"argsort_with_workspace", false,
       [=](Bytes data, Bytes out) {
         return jitsort_argsort_with_workspace(data, n, out, JITSORT_U64, type, flags,
                                               workspace->data(), workspace->size());
       }},
      {"merge", false,
       [=](Bytes data, Bytes out) {
         const size_t count = std::min(n, 8 * n / bytes);
         const size_t first = count / 3;
         jitsort_sort(data, first, type, flags);
         jitsort_sort(data + first * bytes, count - first, type, flags);
         return jitsort_merge(data, first, data + first * bytes, count - first, out, type, flags);
       }},
      {"argselect", true,
       [=](Bytes data, Bytes out) {
         return jitsort_argselect(data, n, n / 2, out, JITSORT_U32, type, flags);
       }},
      {"stable_sort", true,
       [=](Bytes data, Bytes) { return jitsort_stable_sort(data, n, type, flags); }},
      {"sort_by_key", true,
       [=](Bytes data, Bytes out) { return jitsort_sort_by_key(data, out, 8, n, type, flags); }},
      {"sort_records", true,
       [=](Bytes data, Bytes) {
         return jitsort_sort_records(data, n / 2, 2 * bytes, bytes, type, flags);
       }},
      {"sort_with", true,
       [=](Bytes data, Bytes) {
         return jitsort_sort_with(
             data, n, bytes,
             [](const void* a, const void* b, void*) { return std::memcmp(a, b, 1); }, nullptr);
       }},
      {"argsort_rows", true,
       [=](Bytes data, Bytes out) {
         return jitsort_argsort_rows(data, rows, 25, 25, out, JITSORT_U32, type, flags, nullptr);
       }},
      {"sort_by_key_segments", true,
       [=](Bytes data, Bytes out) {
         return jitsort_sort_by_key_segments(data, out, 4, n, offsets->data(), JITSORT_U32,
                                             segments, type, flags, nullptr);
       }},
      {"select_rows", true,
       [=](Bytes data, Bytes out) {
         return jitsort_select_rows(data, rows, 25, 25, 12, 1, out, nullptr, 0, type, flags,
                                    nullptr);
       }},
      {"sort_axis", false,
       [=](Bytes data, Bytes) {
         return jitsort_sort_axis(data, &middle->axis, type, flags, nullptr);
       }},
      {"argsort_axis", true,
       [=](Bytes data, Bytes out) {
         return jitsort_argsort_axis(data, &middle->axis, out, JITSORT_U64, type, flags, nullptr);
       }},
      {"select_axis", true,
       [=](Bytes data, Bytes out) {
         return jitsort_select_axis(data, &middle->axis, 9, 2, out, nullptr, 0, type, flags,
                                    nullptr);
       }},
      {"quantiles_axis", true,
       [=](Bytes data, Bytes out) {
         // Arithmetic would depend on the floating-point mode.
         const std::array<double, 2> q{0.25, 0.5};
         const jitsort_quantiles quantiles{
             sizeof quantiles, q.data(), q.size(), JITSORT_QUANTILE_LOWER, number, 1, 0, nullptr};
         return jitsort_quantiles_axis(data, &middle->axis, &quantiles, out, number, nullptr);
       }},
      {"rank_filter", true,
       [=](Bytes data, Bytes out) {
         const std::array<size_t, 2> shape{rows, 25};
         const std::array<size_t, 2> size{3, 3};
         const jitsort_filter filter{
             sizeof filter, shape.size(), shape.data(),           nullptr, nullptr, size.data(),
             nullptr,       nullptr,      JITSORT_BORDER_REFLECT, nullptr};
         return jitsort_rank_filter(data, &filter, JITSORT_MEDIAN, out, number, nullptr);
       }},
      {"move_median", true,
       [=](Bytes data, Bytes out) {
         const jitsort_axis axis{sizeof axis, 1, &n, nullptr, 0};
         // A call that runs out of memory may have written some medians.
         const jitsort_status status =
             jitsort_move_median(data, &axis, 5, 5, medians->data(), number, nullptr);
         if (status == JITSORT_OK) std::memcpy(out, medians->data(), n * sizeof(double));
         return status;
       }},
      {"table_argsort", true,
       [=](Bytes data, Bytes out) {
         return with_table(data, n, bytes, number, flags, [=](const jitsort_table* table) {
           return jitsort_table_argsort(table, n, out, JITSORT_U32, nullptr);
         });
       }},
      {"table_argsort with a limit", true,
       [=](Bytes data, Bytes out) {
         return with_table(data, n, bytes, number, flags, [=](const jitsort_table* table) {
           return jitsort_table_argsort(table, 9, out, JITSORT_U32, nullptr);
         });
       }},
      {"select_rows with indices", true,
       [=](Bytes data, Bytes out) {
         return jitsort_select_rows(data, 2, n / 2, n / 2, (n / 2 - 9) / 2, 9, nullptr, out,
                                    JITSORT_U64, type, flags, nullptr);
       }},
      // The stack is enough for short rows.
      {"top_k_rows with indices", n > 2000,
       [=](Bytes data, Bytes out) {
         return jitsort_select_rows(data, 2, n / 2, n / 2, 0, 9, nullptr, out, JITSORT_U64, type,
                                    flags, nullptr);
       }},
  };
}

}  // namespace jitsort::test
