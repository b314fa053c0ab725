// A name that parses prints and parses back to the same kernel, which builds and sorts.
#include <algorithm>

#include "kernels/catalog/catalog.hpp"
#include "kernels/catalog/store.hpp"
#include "kernels/codegen/cpu.hpp"
#include "kernels/codegen/generate.hpp"
#include "kernels/model/text.hpp"
#include "tests/fuzz/require.hpp"
#include "tuner/check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace jitsort;
  KernelSpec spec;
  try {
    spec = parse_kernel_name({reinterpret_cast<const char*>(data), size});
  } catch (const BadArgument&) {
    return 0;
  }
  test::require(parse_kernel_name(spec.name()) == spec, "the name parses back");
  static const Isa level = detect_level();
  if (!includes(level, spec.isa)) return 0;
  KernelStore store;
  store.build({&spec, 1});

  if (spec.family->is_part) return 0;
  // Beyond the table the check tries any size, as the dispatcher would.
  const size_t most = spec.sizes.max == kUnbounded ? 3000 : kMaxTabledSize;
  const SizeRange sizes{spec.sizes.min,
                        std::min({spec.sizes.max, most, spec.operation->most_items})};
  if (sizes.min > sizes.max) return 0;
  Random random;
  test::require(OutputCheck({spec, sizes}, nullptr, random).passes(store.at(spec)),
                "the kernel sorts");
  return 0;
}
