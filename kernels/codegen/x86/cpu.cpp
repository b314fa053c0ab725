#include "kernels/codegen/cpu.hpp"

#include <cpuid.h>

#include <algorithm>
#include <cstring>

#include "kernels/codegen/backend.hpp"
#include "kernels/model/text.hpp"

namespace jitsort {
namespace {

struct Leaf {
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;

  explicit Leaf(unsigned number) { __get_cpuid(number, &eax, &ebx, &ecx, &edx); }
};

template <class Characters>
std::string text_of(const Characters& registers) {
  const auto* const characters = reinterpret_cast<const char*>(&registers);
  return std::string(trim({characters, strnlen(characters, sizeof registers)}));
}

// Profiles are keyed by it, so it must not depend on the version of a dependency.
std::string model_name() {
  const Leaf maker(0);
  std::string vendor = text_of(std::array{maker.ebx, maker.edx, maker.ecx});
  if (vendor == "AuthenticAMD") vendor = "AMD";
  if (vendor == "GenuineIntel") vendor = "INTEL";
  const unsigned signature = Leaf(1).eax;
  const unsigned family = signature >> 8 & 0xf;
  const unsigned high_model = family == 6 || family == 15 ? signature >> 12 & 0xf0 : 0;
  return concat(text_of(std::array{Leaf(0x80000002), Leaf(0x80000003), Leaf(0x80000004)}), " (",
                vendor, " family ", family + (family == 15 ? signature >> 20 & 0xff : 0), " model ",
                high_model | (signature >> 4 & 0xf), ')');
}

struct Feature {
  const char* name;
  bool is_present;
};

// The compiler reports an extension only if the operating system saves its registers.
std::array<Feature, 5> vector_features() {
  __builtin_cpu_init();
  return {{{"avx2", static_cast<bool>(__builtin_cpu_supports("avx2"))},
           {"avx512f", static_cast<bool>(__builtin_cpu_supports("avx512f"))},
           {"avx512vl", static_cast<bool>(__builtin_cpu_supports("avx512vl"))},
           {"avx512bw", static_cast<bool>(__builtin_cpu_supports("avx512bw"))},
           {"avx512dq", static_cast<bool>(__builtin_cpu_supports("avx512dq"))}}};
}

}  // namespace

os::UnwindRules backend::unwind_rules() { return {7, 16, 8}; }

backend::SourceTarget backend::source_target() {
  const auto test_for = [](Isa level) -> std::string_view {
    if (level == Isa::avx2) return R"(__builtin_cpu_supports("avx2"))";
    if (level != Isa::avx512) return "";
    return R"(__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx2"))";
  };
  return {"defined(__x86_64__) && defined(__LP64__) && defined(__ELF__)", test_for, ".byte", 1,
          "0xc0000002, 4, 3"};
}

[[gnu::hot]] Isa detect_level() {
  const std::array<Feature, 5> features = vector_features();
  if (!features[0].is_present) return Isa::scalar;
  return std::ranges::all_of(features, &Feature::is_present) ? Isa::avx512 : Isa::avx2;
}

Cpu detect_cpu() {
  Cpu cpu{model_name(), "cmov"};
  for (const Feature& feature : vector_features()) {
    if (feature.is_present) cpu.features += concat(' ', feature.name);
  }
  return cpu;
}

}  // namespace jitsort
