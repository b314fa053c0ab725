#pragma once

#include <iosfwd>
#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

namespace jitsort::cli {

using Json = nlohmann::ordered_json;

void print_json(const Json& value, std::ostream& out);

// Prints these fields of each object, in aligned columns under the field names.
void print_table(const Json& rows, const std::vector<std::string>& fields, std::ostream& out);

}  // namespace jitsort::cli
