#include "kernels/export/files.hpp"

#include <array>

#include "kernels/model/text.hpp"
#include "kernels/os/os.hpp"

namespace jitsort {
namespace {

// Later releases must recognise it.
constexpr std::string_view kExportMark = "Written by jitsort export.";

void check_replaceable(const std::string& path) {
  constexpr size_t kMostMib = 1024;
  constexpr size_t kMarkWithin = 4096;  // a project may put its licence first
  const std::string old = os::read_file(path, kMostMib).value_or("");
  if (!old.empty() && old.substr(0, kMarkWithin).find(kExportMark) == std::string::npos)
    throw FileError("it exists, and jitsort did not export it; choose another name or folder");
}

template <class Action>
void naming_the_file(const std::string& path, Action action) {
  try {
    action();
  } catch (const FileError& error) {
    throw FileError(concat("cannot write ", path, ": ", error.what()));
  }
}

}  // namespace

void write_export(const ExportPlan& plan, const std::string& folder) {
  const std::string stem = concat(folder, '/', plan.name);
  const std::array paths{stem + ".h", stem + ".c", stem + "_kernels.S"};
  for (const std::string& path : paths) naming_the_file(path, [&] { check_replaceable(path); });
  const std::string banner =
      concat("/* ", kExportMark, " The next export replaces this file.\n",
             " * This code is yours: use it for any purpose and under any licence, with no notice.",
             " It has no\n * warranty. */\n");
  const std::array texts{header_text(plan), c_text(plan), assembly_text(plan)};
  for (size_t i = 0; i < paths.size(); ++i)
    naming_the_file(paths[i],
                    [&] { os::replace_file(paths[i], banner + texts[i], os::Durability::cached); });
}

}  // namespace jitsort
