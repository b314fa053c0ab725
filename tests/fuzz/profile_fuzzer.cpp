// A profile is refused, or selects only kernels that fit, and survives being written back.
#include "kernels/catalog/catalog.hpp"
#include "kernels/codegen/generate.hpp"
#include "tests/fuzz/require.hpp"
#include "tuner/profile/profile.hpp"
#include "tuner/profile/text_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace jitsort;
  // The machine of the fixtures, which seed the corpus.
  const Machine machine{"Example CPU (family 1 model 2)", "cmov avx2", Isa::avx2};
  Profile profile;
  try {
    profile = Profile(as_plain_text({reinterpret_cast<const char*>(data), size}), machine);
  } catch (const ProfileError&) {
    return 0;
  }
  for (const Problem& problem : profile.problems()) {
    const std::vector<Decision> decisions = profile.decisions(problem, machine.level);
    for (const Decision& decision : decisions) {
      const KernelSpec& spec = decision.kernel;
      test::require(spec.problem() == problem, "it is for this problem");
      test::require(includes(machine.level, spec.isa), "the CPU can run it");
      test::require(refusal(spec) == nullptr && spec.sizes.covers(decision.sizes),
                    "it takes these sizes");
    }
    profile.update(decisions);
  }
  test::require(Profile(profile.text(machine), machine).size() == profile.size(),
                "it reads back whole");
  return 0;
}
