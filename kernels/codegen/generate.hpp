// From a schedule, which writes a program, to machine code.
#pragma once

#include <functional>

#include "kernels/model/family.hpp"

namespace jitsort {

class ItemOps;
struct ScalarProgram;

using VectorSchedule = std::function<void(ItemOps&)>;

// Schedule, allocate, assemble. `vectors` is about how many the kernel holds at once.
MachineCode generate_vector_code(const KernelSpec& spec, bool with_listing,
                                 const VectorSchedule& schedule, unsigned vectors = 0);

// The same on canonical words, which is how most parts work.
MachineCode generate_canonical_code(const KernelSpec& spec, bool with_listing,
                                    const VectorSchedule& schedule, unsigned vectors = 0);

MachineCode generate_scalar_code(const KernelSpec& spec, bool with_listing,
                                 void (*schedule)(const KernelSpec&, ScalarProgram&));

// Nothing for a kernel in C++. Throws Unsupported for another architecture's kernel.
std::optional<MachineCode> generate_code(const KernelSpec& spec, bool with_listing = false);

// A part without parameters, on canonical words.
template <void (*kSchedule)(ItemOps&)>
constexpr Family vector_part_family(std::string_view name, std::string_view summary,
                                    const char* (*refuse)(const KernelSpec&) = nullptr) {
  return {.name = name,
          .summary = summary,
          .is_part = true,
          .has_vectors = true,
          .refusal = refuse,
          .generate = [](const KernelSpec& spec, bool with_listing) {
            return generate_canonical_code(spec, with_listing, kSchedule);
          }};
}

}  // namespace jitsort
