// Code memory and the naming of CPUs, where the system's answers are stood in for.
#include <gmock/gmock.h>

#include <set>

#include "kernels/codegen/arm64/cpu_name.hpp"
#include "kernels/memory/code_region.hpp"
#include "kernels/os/linux/cpuinfo.hpp"
#include "tests/support/process.hpp"

namespace jitsort::test {
namespace {

size_t synchronisations = 0;

template <bool kSucceeds>
bool count_synchronisation() {
  ++synchronisations;
  return kSucceeds;
}

size_t distinct_addresses_of_100_regions(bool (*synchronise_cores)()) {
  std::set<const uint8_t*> addresses;
  for (int i = 0; i < 100; ++i) {
    CodeRegion region(synchronise_cores);
    region.append(std::array<uint8_t, 4>{}, 4);
    const size_t before = synchronisations;
    addresses.insert(region.seal());
    EXPECT_EQ(synchronisations, before + 1);
  }
  return addresses.size();
}

TEST(CodeRegion, ReusesAddressesOnlyOnceAllCoresHaveForgottenThem) {
  EXPECT_EQ(distinct_addresses_of_100_regions(count_synchronisation<false>), 100);
  // An emulator hands out addresses as it likes.
  if (sizeof JITSORT_EMULATOR > 1) return;
  EXPECT_LT(distinct_addresses_of_100_regions(count_synchronisation<true>), 10);
}

TEST(CodeRegion, AnEmulatedAArch64IsAskedToSynchroniseItsCores) {
  if (sizeof JITSORT_EMULATOR == 1) GTEST_SKIP() << "only the emulator traces system calls";
  EXPECT_THAT(run_shell("QEMU_STRACE=1 " + program("probe") + " 2>&1 | grep membarrier").out,
              testing::HasSubstr("membarrier(32,"));
}

TEST(CoreTypes, NameAChipTheSameOnEachOfItsCores) {
  const std::string little = "processor\t: 0\nCPU implementer\t: 0x41\nCPU part\t: 0xd05\n\n";
  const std::string big = "processor\t: 4\nCPU implementer\t: 0x41\nCPU part\t: 0xd0b\n\n";
  for (const unsigned part : {0xd05, 0xd0b}) {
    Cpu cpu;
    name_after_core_types(cpu, os::core_types_in(concat(big, little, little, big), {0x41, part}));
    EXPECT_EQ(cpu.model, "AArch64 (implementer 65 part 3333, implementer 65 part 3339)");
    EXPECT_THAT(cpu.core_models, testing::ElementsAre("AArch64 (implementer 65 part 3333)",
                                                      "AArch64 (implementer 65 part 3339)"));
  }
  for (const std::string& cpuinfo : {big + big, std::string()}) {
    Cpu cpu;
    name_after_core_types(cpu, os::core_types_in(cpuinfo, {0x41, 0xd0b}));
    EXPECT_EQ(cpu.model, "AArch64 (implementer 65 part 3339)");
    EXPECT_THAT(cpu.core_models, testing::IsEmpty());
  }
}

}  // namespace
}  // namespace jitsort::test
