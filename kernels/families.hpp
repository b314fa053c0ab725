// A family is one way to sort. Its traits say all that the rest of the library knows of it.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/kernel.hpp"
#include "kernels/spec.hpp"

namespace jitsort {

enum Parameter : unsigned {
  kVectorBits = 1,
  kRows = 2,
  kOversampling = 4,
  kBlock = 8,
  kBaseLimit = 16,
  kNetwork = 32,
  kSwap = 64,
  kToMemory = 128,
  kRanks = 256,
};

// Indexed as the caller expects. A part that the kernel's sizes never reach is left empty.
using Parts = std::vector<std::optional<KernelSpec>>;

// Each function may be null. All but `refusal` may assume a spec that is not refused.
struct FamilyTraits {
  std::string_view name;
  std::string_view summary;
  Operation operation = Operation::sort;
  unsigned parameters = 0;

  const char* (*refusal)(const KernelSpec&) = nullptr;  // why there is no such kernel, or null
  Parts (*parts)(const KernelSpec&) = nullptr;
  // Sets the entry and fields of a kernel in C++. One that it leaves without entry is generated.
  void (*bind)(const KernelSpec&, Kernel&) = nullptr;
  MachineCode (*generate)(const KernelSpec&, bool with_listing) = nullptr;
  Network (*network)(const KernelSpec&) = nullptr;

  [[nodiscard]] constexpr bool is_part() const { return operation == Operation::part; }
};

std::span<const FamilyTraits* const> families();

inline const FamilyTraits& family_of(const KernelSpec& spec) {
  return *families()[static_cast<size_t>(spec.family)];
}

const char* refusal(const KernelSpec& spec);
Parts parts_of(const KernelSpec& spec);

// All of the kernel that needs no code memory. A generated one has no entry yet.
Kernel bind_kernel(const KernelSpec& spec);

// Nothing for a kernel in C++. Throws Unsupported for another architecture's kernel.
std::optional<MachineCode> generate_code(const KernelSpec& spec, bool with_listing = false);

// The kernel and all that it calls, each once, callers first.
std::vector<KernelSpec> with_all_parts(std::span<const KernelSpec> specs);

}  // namespace jitsort
