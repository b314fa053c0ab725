// The C function that writes kernels as source files.
#include "kernels/batch/batch.hpp"
#include "kernels/export/files.hpp"
#include "runtime/api/checks.hpp"
#include "runtime/dispatch/known_choices.hpp"
#include "runtime/dispatch/runtime_lock.hpp"

namespace jitsort {
namespace {

std::vector<Item> checked_export_types(const jitsort_export_options& options) {
  if (options.type_count == 0) throw BadArgument("name at least one type to export");
  checked_pointer(options.types, "options->types");
  std::vector<Item> items;
  for (size_t i = 0; i < options.type_count; ++i) {
    const ItemLayout& type = checked_type(options.types[i]);
    if (!has_kernels(type.id))
      throw Unsupported(concat(type.name, " has no kernels of its own, and cannot be exported"));
    if (std::ranges::count(items, type.id) == 0) items.push_back(type.id);
  }
  return items;
}

ExportRequest checked_request(const jitsort_export_options& options) {
  const auto text = [](const char* given) { return given != nullptr ? given : ""; };
  const std::string sizes = options.sizes != nullptr ? options.sizes : concat("2-", kMaxTabledSize);
  return {parse_export_name(checked_pointer(options.name, "options->name")),
          checked_export_types(options),
          checked_orders(options.orders),
          parse_levels(text(options.levels)),
          parse_sizes(sizes, kMaxTabledSize, "a size"),
          parse_sizes(text(options.rows), kMaxLaneItems, "a row length"),
          parse_selections(text(options.select))};
}

}  // namespace
}  // namespace jitsort

jitsort_status jitsort_export(const jitsort_export_options* options) {
  using namespace jitsort;
  return guarded([&] {
    const jitsort_export_options checked =
        checked_options(checked_pointer(options, "options"), sizeof *options);
    const ExportRequest request = checked_request(checked);
    const bool has_folder = checked.folder != nullptr && *checked.folder != '\0';
    ExportPlan plan;
    with_runtime_lock([&](RuntimeLock& lock) {
      KnownChoices known(lock.runtime());
      plan = plan_export(request, std::bind_front(&KnownChoices::find, &known));
    });
    write_export(plan, has_folder ? checked.folder : ".");
  });
}
