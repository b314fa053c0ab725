// jitsort for C++20: a thin, inline layer on jitsort.h. SPDX-License-Identifier: MIT
#ifndef JITSORT_JITSORT_HPP
#define JITSORT_JITSORT_HPP

#include <jitsort/jitsort.h>

#include <cstddef>
#include <exception>
#include <functional>
#include <iterator>
#include <memory>
#include <optional>
#include <ranges>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <vector>

namespace jitsort {

template <class K, class V>
struct Pair {
  K key;
  V value;
};

enum class Order { ascending = JITSORT_ASCENDING, descending = JITSORT_DESCENDING };

enum class Type : jitsort_type {
  u16 = JITSORT_U16,
  i16 = JITSORT_I16,
  u32 = JITSORT_U32,
  i32 = JITSORT_I32,
  u64 = JITSORT_U64,
  i64 = JITSORT_I64,
  f32 = JITSORT_F32,
  f64 = JITSORT_F64,
  kv32 = JITSORT_KV32,
  kvi32 = JITSORT_KVI32,
  kvf32 = JITSORT_KVF32,
  kv64 = JITSORT_KV64,
  kvi64 = JITSORT_KVI64,
  kvf64 = JITSORT_KVF64,
  kv32_64 = JITSORT_KV32_64,
  kvi32_64 = JITSORT_KVI32_64,
  kvf32_64 = JITSORT_KVF32_64,
};

class Error : public std::runtime_error {
 public:
  Error(jitsort_status status, const char* message)
      : std::runtime_error(message), status_(status) {}
  [[nodiscard]] jitsort_status status() const noexcept { return status_; }

 private:
  jitsort_status status_;
};

namespace detail {

[[noreturn, gnu::cold, gnu::noinline]] inline void raise(jitsort_status status) {
  throw Error(status, jitsort_last_error());
}

inline void check(jitsort_status status) {
  if (status != JITSORT_OK) raise(status);
}

inline size_t rows_in(size_t items, size_t row_length) {
  if (items == 0) return 0;
  if (row_length != 0 && items % row_length == 0) return items / row_length;
  const std::string message =
      std::to_string(items) + " items do not make whole rows of " + std::to_string(row_length);
  throw Error(JITSORT_ERROR_ARGUMENT, message.c_str());
}

template <class K>
constexpr Type by_kind(Type unsigned_key, Type signed_key, Type float_key) {
  if (std::is_floating_point_v<K>) return float_key;
  return std::is_signed_v<K> ? signed_key : unsigned_key;
}

template <class T>
concept Word = sizeof(T) == 4 || sizeof(T) == 8;

template <class T>
struct TypeOf {};

template <class K>
requires(std::is_integral_v<K> && sizeof(K) == 2) struct TypeOf<K> {
  static constexpr Type value = std::is_signed_v<K> ? Type::i16 : Type::u16;
};

template <Word K>
requires std::is_arithmetic_v<K>
struct TypeOf<K> {
  static constexpr Type value = sizeof(K) == 4 ? by_kind<K>(Type::u32, Type::i32, Type::f32)
                                               : by_kind<K>(Type::u64, Type::i64, Type::f64);
};

// The size test excludes an 8-byte value of lesser alignment, which would make a 12-byte pair.
template <Word K, Word V>
requires(std::is_arithmetic_v<K>&& std::is_trivially_copyable_v<V> &&
         sizeof(Pair<K, V>) != 12) struct TypeOf<Pair<K, V>> {
  static constexpr Type value = sizeof(K) == 8 ? by_kind<K>(Type::kv64, Type::kvi64, Type::kvf64)
                                : sizeof(V) == 4
                                    ? by_kind<K>(Type::kv32, Type::kvi32, Type::kvf32)
                                    : by_kind<K>(Type::kv32_64, Type::kvi32_64, Type::kvf32_64);
};

// Keeps a callback's exception out of the C frames, and throws it once they have returned.
template <class Function>
struct Callback {
  Function function;
  std::exception_ptr thrown;

  template <class... Args>
  void operator()(Args... args) noexcept {
    try {
      if (!thrown) function(args...);
    } catch (...) {
      thrown = std::current_exception();
    }
  }

  void finish(jitsort_status status) const {
    if (thrown) std::rethrow_exception(thrown);
    check(status);
  }
};

template <class Call>
std::vector<std::string> collect(Call call) {
  std::vector<std::string> pieces;
  Callback<std::function<void(const char*, size_t)>> append{
      [&](const char* bytes, size_t size) { pieces.emplace_back(bytes, size); }, {}};
  const jitsort_write_fn write = [](const char* bytes, size_t size, void* user) {
    (*static_cast<decltype(append)*>(user))(bytes, size);
  };
  append.finish(call(write, &append));
  return pieces;
}

}  // namespace detail

// A 16-, 32- or 64-bit number, or a Pair of a 32- or 64-bit number and a 32- or 64-bit value.
template <class T>
concept Sortable = !std::is_const_v<T> && requires {
  detail::TypeOf<T>::value;
};

template <Sortable T>
inline constexpr Type type_of = detail::TypeOf<T>::value;

template <class Range>
concept SortableRange = std::ranges::contiguous_range<Range> && std::ranges::sized_range<Range> &&
    Sortable<std::remove_reference_t<std::ranges::range_reference_t<Range>>>;

// ---- Sorting ----

template <Sortable T>
void sort(T* data, size_t n, Order order = Order::ascending) {
  detail::check(jitsort_sort(data, n, static_cast<jitsort_type>(type_of<T>),
                             static_cast<jitsort_flags>(order)));
}

template <std::contiguous_iterator Iterator>
requires Sortable<std::remove_reference_t<std::iter_reference_t<Iterator>>>
void sort(Iterator first, Iterator last, Order order = Order::ascending) {
  jitsort::sort(std::to_address(first), static_cast<size_t>(last - first), order);
}

template <SortableRange Range>
void sort(Range&& range, Order order = Order::ascending) {
  jitsort::sort(std::ranges::data(range), std::ranges::size(range), order);
}

// ---- Threads ----

// Leave to use threads; without it, no call starts one. The fields mean what jitsort_threads' do.
struct Threads {
  size_t count = 0;
  std::function<void(size_t workers, const std::function<void(size_t index)>& work)> executor{};
};

namespace detail {

// Calls a C function with these leading arguments, then the type, the order and the threads.
template <Sortable T, class Function, class... Leading>
void call_with(const Threads& threads, Order order, Function function, Leading... leading) {
  const auto execute = [&](size_t workers, jitsort_task_fn work, void* context) {
    threads.executor(workers, [=](size_t index) { work(context, index); });
  };
  Callback<decltype(execute)> executor{execute, {}};
  jitsort_threads raw{sizeof raw, threads.count, nullptr, &executor};
  if (threads.executor) {
    raw.executor = [](size_t workers, jitsort_task_fn work, void* context, void* user) {
      (*static_cast<decltype(executor)*>(user))(workers, work, context);
    };
  }
  executor.finish(function(leading..., static_cast<jitsort_type>(type_of<T>),
                           static_cast<jitsort_flags>(order), &raw));
}

}  // namespace detail

template <Sortable T>
void sort(T* data, size_t n, const Threads& threads, Order order = Order::ascending) {
  detail::call_with<T>(threads, order, jitsort_sort_threaded, data, n);
}

template <SortableRange Range>
void sort(Range&& range, const Threads& threads, Order order = Order::ascending) {
  jitsort::sort(std::ranges::data(range), std::ranges::size(range), threads, order);
}

// ---- Many arrays in one call ----

// Items from one row's start to the next.
struct Stride {
  size_t items;
};

// After its shape, each call takes Threads and an Order, and a matrix given by pointer a Stride
// too. All are optional.
namespace detail {

struct How {
  std::optional<Stride> stride{};
  Threads threads{1};
  Order order = Order::ascending;

  void set(Stride given) { stride = given; }
  void set(const Threads& given) { threads = given; }
  void set(Order given) { order = given; }
};

template <class T>
concept SegmentsOption = std::is_same_v<T, Threads> || std::is_same_v<T, Order>;
template <class T>
concept MatrixOption = SegmentsOption<T> || std::is_same_v<T, Stride>;

template <class... Given>
How how(const Given&... given) {
  How result;
  (result.set(given), ...);
  return result;
}

template <Sortable T, class Function>
void sort_matrix(Function function, T* data, size_t rows, size_t columns, const How& with) {
  call_with<T>(with.threads, with.order, function, data, rows, columns,
               with.stride.value_or(Stride{columns}).items);
}

template <Sortable T, class O>
void sort_segments(T* data, size_t size, const O* offsets, size_t segments, const How& with) {
  call_with<T>(with.threads, with.order, jitsort_sort_segments, data, size, offsets,
               static_cast<jitsort_type>(type_of<O>), segments);
}

}  // namespace detail

template <Sortable T, detail::MatrixOption... Given>
void sort_rows(T* data, size_t rows, size_t n, const Given&... given) {
  detail::sort_matrix(jitsort_sort_rows, data, rows, n, detail::how(given...));
}

template <SortableRange Range, detail::SegmentsOption... Given>
void sort_rows(Range&& range, size_t n, const Given&... given) {
  jitsort::sort_rows(std::ranges::data(range), detail::rows_in(std::ranges::size(range), n), n,
                     given...);
}

template <Sortable T, detail::MatrixOption... Given>
void sort_columns(T* data, size_t rows, size_t columns, const Given&... given) {
  detail::sort_matrix(jitsort_sort_columns, data, rows, columns, detail::how(given...));
}

template <SortableRange Range, detail::SegmentsOption... Given>
void sort_columns(Range&& range, size_t columns, const Given&... given) {
  jitsort::sort_columns(std::ranges::data(range),
                        detail::rows_in(std::ranges::size(range), columns), columns, given...);
}

template <class T>
concept Offset = std::is_integral_v<T> && detail::Word<T>;

// There are segments + 1 offsets, as in a CSR matrix.
template <Sortable T, Offset O, detail::SegmentsOption... Given>
void sort_segments(T* data, const O* offsets, size_t segments, const Given&... given) {
  detail::sort_segments(data, JITSORT_SIZE_UNKNOWN, offsets, segments, detail::how(given...));
}

// This form also refuses offsets past the end of the data.
template <SortableRange Range, std::ranges::contiguous_range Offsets,
          detail::SegmentsOption... Given>
requires std::ranges::sized_range<Offsets> && Offset<std::ranges::range_value_t<Offsets>>
void sort_segments(Range&& range, const Offsets& offsets, const Given&... given) {
  if (std::ranges::empty(offsets)) return;
  detail::sort_segments(std::ranges::data(range), std::ranges::size(range),
                        std::ranges::data(offsets), std::ranges::size(offsets) - 1,
                        detail::how(given...));
}

// ---- Start-up ----

enum class Effort {
  estimate = JITSORT_EFFORT_ESTIMATE,
  quick = JITSORT_EFFORT_QUICK,
  thorough = JITSORT_EFFORT_THOROUGH,
};

// The fields mean what jitsort_options' do. An unset setting stays as it is.
struct Options {
  std::vector<Type> types{};     // empty: every type
  std::optional<Order> order{};  // unset: both
  Effort effort = Effort::quick;
  bool batches = false;  // the kernels for rows, columns and segments too
  bool retune = false;
  std::function<void(Type type, size_t done, size_t total)> progress{};

  std::optional<std::string> isa{};
  std::optional<std::string> profile{};
  std::optional<std::string> log_level{};
  std::optional<std::string> dump_folder{};
  jitsort_log_fn log = nullptr;  // outlives the call, hence a plain function
  void* log_user = nullptr;
};

namespace detail {

inline jitsort_options settings_of(const Options& options) {
  const auto text = [](const std::optional<std::string>& setting) {
    return setting ? setting->c_str() : nullptr;
  };
  jitsort_options raw{};
  raw.struct_size = sizeof raw;
  raw.isa = text(options.isa);
  raw.profile = text(options.profile);
  raw.log_level = text(options.log_level);
  raw.dump_folder = text(options.dump_folder);
  raw.log = options.log;
  raw.log_user = options.log_user;
  return raw;
}

}  // namespace detail

inline void configure(const Options& options) {
  const jitsort_options raw = detail::settings_of(options);
  detail::check(jitsort_configure(&raw));
}

inline void init(const Options& options = {}) {
  std::vector<jitsort_type> types;
  types.reserve(options.types.size());
  for (const Type type : options.types) types.push_back(static_cast<jitsort_type>(type));

  jitsort_options raw = detail::settings_of(options);
  raw.types = types.data();
  raw.type_count = types.size();
  if (options.order) raw.orders = JITSORT_ORDERS_ASCENDING + static_cast<int>(*options.order);
  raw.effort = static_cast<jitsort_effort>(options.effort);
  raw.batches = options.batches ? 1 : 0;
  raw.retune = options.retune ? 1 : 0;

  detail::Callback<const decltype(options.progress)&> progress{options.progress, {}};
  if (options.progress) {
    raw.progress_user = &progress;
    raw.progress = [](jitsort_type type, size_t done, size_t total, void* user) {
      (*static_cast<decltype(progress)*>(user))(static_cast<Type>(type), done, total);
    };
  }
  progress.finish(jitsort_init(&raw));
}

inline void save_profile() { detail::check(jitsort_save_profile(nullptr)); }
inline void save_profile(const std::string& path) {
  detail::check(jitsort_save_profile(path.c_str()));
}

inline void force(const std::string& kernel) { detail::check(jitsort_force(kernel.c_str())); }

// ---- Inspection ----

using Info = jitsort_info;
using Choice = jitsort_choice;

// Segments are sorted with the kernels of rows.
enum class Purpose { sort = 0, rows = JITSORT_FOR_ROWS, columns = JITSORT_FOR_COLUMNS };

enum class DumpFormat {
  assembly = JITSORT_DUMP_ASSEMBLY,
  bytes = JITSORT_DUMP_BYTES,
  network_text = JITSORT_DUMP_NETWORK_TEXT,
  network_svg = JITSORT_DUMP_NETWORK_SVG,
};

inline const char* version() { return jitsort_version(); }
inline const char* name(Type type) { return jitsort_type_name(static_cast<jitsort_type>(type)); }

inline Info info() {
  Info result{};
  result.struct_size = sizeof result;
  detail::check(jitsort_get_info(&result));
  return result;
}

inline Choice choice(Type type, size_t n, Order order = Order::ascending,
                     Purpose purpose = Purpose::sort) {
  Choice result{};
  result.struct_size = sizeof result;
  detail::check(jitsort_get_choice(
      n, static_cast<jitsort_type>(type),
      static_cast<jitsort_flags>(order) | static_cast<jitsort_flags>(purpose), &result));
  return result;
}

inline std::vector<std::string> candidates(Type type, size_t n, Order order = Order::ascending,
                                           Purpose purpose = Purpose::sort) {
  return detail::collect([&](jitsort_write_fn write, void* user) {
    return jitsort_list_candidates(
        n, static_cast<jitsort_type>(type),
        static_cast<jitsort_flags>(order) | static_cast<jitsort_flags>(purpose), write, user);
  });
}

inline std::string dump(const std::string& kernel, DumpFormat format = DumpFormat::assembly) {
  return detail::collect([&](jitsort_write_fn write, void* user) {
           return jitsort_dump(kernel.c_str(), static_cast<jitsort_dump_format>(format), write,
                               user);
         })
      .front();
}

}  // namespace jitsort

#endif
