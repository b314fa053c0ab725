#include "kernels/drivers/introsort.hpp"
#include "kernels/estimate.hpp"
#include "kernels/families/definitions.hpp"

namespace jitsort {
namespace {

KernelSpec base_case(const KernelSpec& spec) {
  return estimate_any_size_kernel(spec.item, spec.direction, {2, spec.base_limit}, spec.isa);
}

}  // namespace

constinit const FamilyTraits kIntrosortFamily{
    .name = "introsort",
    .summary = "partitions without branches, down to a base case of t items",
    .parameters = kBaseLimit,
    .refusal =
        [](const KernelSpec& spec) {
          return spec.base_limit < kMinIntrosortBase ? "the base case is t16 or more"
                                                     : refusal(base_case(spec));
        },
    .parts = [](const KernelSpec& spec) { return Parts{base_case(spec)}; },
    .bind = [](const KernelSpec& spec,
               Kernel& kernel) { kernel.entry = introsort_entry(spec.item); },
};

}  // namespace jitsort
