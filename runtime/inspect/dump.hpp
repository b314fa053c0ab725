// Kernels in readable form. Generation is deterministic, so these are the bytes that run.
#pragma once

#include <jitsort/jitsort.h>

#include <string>

#include "kernels/model/spec.hpp"

namespace jitsort {

// Throws Unsupported if the kernel has no such form.
std::string dump_kernel(const KernelSpec& spec, jitsort_dump_format format);

// Writes <name>.asm and, where they exist, <name>.bin and <name>.svg. Throws FileError.
void dump_kernel_to_folder(const KernelSpec& spec, const std::string& folder);

}  // namespace jitsort
