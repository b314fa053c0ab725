// The C functions that change the runtime.
#include "runtime/api_support.hpp"
#include "runtime/runtime.hpp"
#include "runtime/runtime_lock.hpp"

using namespace jitsort;

namespace {

constexpr jitsort_options kDefaultOptions = JITSORT_OPTIONS_INIT;

const jitsort_options& checked_options(const jitsort_options* options) {
  if (options == nullptr) return kDefaultOptions;
  checked_struct(options, "options");
  // A program built against a later header is served, unless it asks for something new.
  constexpr size_t kLargestPlausible = 4096;
  const auto* const bytes = reinterpret_cast<const char*>(options);
  if (options->struct_size > kLargestPlausible) {
    throw BadArgument("options->struct_size is too large; start from JITSORT_OPTIONS_INIT");
  }
  if (std::any_of(bytes + sizeof *options, bytes + options->struct_size, std::identity{})) {
    throw Unsupported("an option is set that this release of the library does not know");
  }
  return *options;
}

template <class Value, size_t kSize>
Value checked_choice(const std::array<Value, kSize>& values, int index, const char* what) {
  if (static_cast<size_t>(index) >= kSize) throw BadArgument(concat("unknown ", what, ' ', index));
  return values[index];
}

std::vector<TuningRequest> requests_of(const jitsort_options& options) {
  using enum Direction;
  using enum TuningEffort;
  const TuningEffort effort =
      checked_choice(std::array{quick, estimate, thorough}, options.effort, "effort");
  const auto directions = checked_choice<std::vector<Direction>, 3>(
      {{{ascending, descending}, {ascending}, {descending}}}, options.orders, "orders");
  const bool every_type = options.type_count == 0;
  if (!every_type) checked_pointer(options.types, "options->types");

  std::vector<TuningRequest> requests;
  for (size_t i = 0; i < (every_type ? kItems.size() : options.type_count); ++i) {
    const jitsort_type type = every_type ? static_cast<jitsort_type>(i) : options.types[i];
    const Item item = checked_item(type);
    const size_t operations = options.batches != 0 ? kTunedOperations : 1;
    size_t slots = 0;
    for (size_t operation = 0; operation < operations; ++operation)
      slots += all_slots(Operation(operation)).size();
    const auto slot_done = [&options, type, slots, done = std::make_shared<size_t>()] {
      if (options.progress != nullptr)
        options.progress(type, *done = std::min(*done + 1, slots), slots, options.progress_user);
    };
    for (size_t operation = 0; operation < operations; ++operation) {
      requests.push_back({{}, effort, {}, options.retune != 0, slot_done});
      for (const Direction direction : directions)
        requests.back().problems.push_back({item, direction, Operation(operation)});
    }
  }
  return requests;
}

}  // namespace

jitsort_status jitsort_init(const jitsort_options* options) {
  return guarded([&] {
    const jitsort_options& checked = checked_options(options);
    const std::vector<TuningRequest> requests = requests_of(checked);
    RuntimeLock lock;
    Runtime& runtime = lock.configured_runtime(checked);
    for (const TuningRequest& request : requests) runtime.tune(request);
  });
}

jitsort_status jitsort_configure(const jitsort_options* options) {
  return guarded([&] { RuntimeLock().configured_runtime(checked_options(options)); });
}

jitsort_status jitsort_save_profile(const char* path) {
  return guarded([&] { RuntimeLock().runtime().save_profile(path); });
}

jitsort_status jitsort_force(const char* kernel) {
  return guarded([&] {
    const KernelSpec spec = KernelSpec::parse(checked_pointer(kernel, "kernel"));
    RuntimeLock().runtime().force(spec);
  });
}
