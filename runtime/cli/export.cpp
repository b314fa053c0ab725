#include <iostream>

#include "runtime/cli/commands.hpp"

namespace jitsort::cli {

void run_export(const Arguments& arguments) {
  std::vector<jitsort_type> types;
  types.reserve(arguments.types.size());
  for (const Type type : arguments.types) types.push_back(static_cast<jitsort_type>(type));
  const ExportArguments& given = arguments.exported;
  const jitsort_orders orders = !arguments.order                      ? JITSORT_ORDERS_BOTH
                                : arguments.order == Order::ascending ? JITSORT_ORDERS_ASCENDING
                                                                      : JITSORT_ORDERS_DESCENDING;
  const jitsort_export_options options{.struct_size = sizeof options,
                                       .name = given.name.c_str(),
                                       .folder = given.folder.c_str(),
                                       .types = types.data(),
                                       .type_count = types.size(),
                                       .orders = orders,
                                       .levels = given.levels.c_str(),
                                       .sizes = given.sizes.c_str(),
                                       .rows = given.rows.c_str(),
                                       .select = given.select.c_str()};
  check(jitsort_export(&options));
  const std::string stem = (given.folder.empty() ? "." : given.folder) + '/' + given.name;
  std::cout << "wrote " << stem << ".h, " << stem << ".c and " << stem << "_kernels.S\n";
}

}  // namespace jitsort::cli
