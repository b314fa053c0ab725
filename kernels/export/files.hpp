// The three source files of an export.
#pragma once

#include <string>

#include "kernels/export/plan.hpp"

namespace jitsort {

std::string header_text(const ExportPlan& plan);
std::string c_text(const ExportPlan& plan);
std::string assembly_text(const ExportPlan& plan);

// Throws FileError, before it writes any, rather than replace a file that is not an export.
void write_export(const ExportPlan& plan, const std::string& folder);

}  // namespace jitsort
