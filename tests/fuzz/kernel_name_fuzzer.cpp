// A name that parses prints and parses back to the same kernel, which builds and sorts.
#include <algorithm>

#include "kernels/cpu.hpp"
#include "kernels/drivers/introsort.hpp"
#include "kernels/families.hpp"
#include "kernels/store.hpp"
#include "kernels/text.hpp"
#include "tests/fuzz/require.hpp"
#include "tuner/check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace jitsort;
  KernelSpec spec;
  try {
    spec = KernelSpec::parse({reinterpret_cast<const char*>(data), size});
  } catch (const BadArgument&) {
    return 0;
  }
  test::require(KernelSpec::parse(spec.name()) == spec, "the name parses back");
  static const Isa level = detect_cpu().level;
  if (!includes(level, spec.isa)) return 0;
  KernelStore store;
  store.build({&spec, 1});

  const Problem problem = spec.problem();
  constexpr size_t kMostItems = 3000;
  if (static_cast<size_t>(problem.operation) >= kTunedOperations || spec.sizes.min > kMostItems)
    return 0;
  const Kernel single = last_resort_kernel(spec.item, spec.direction);
  const Trial trial{problem, {spec.sizes.min, std::min(spec.sizes.max, kMostItems)}, &single};
  Random random;
  test::require(OutputCheck(trial, random).passes(store.at(spec)), "the kernel sorts");
  return 0;
}
