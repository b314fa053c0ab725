// A program with its own asmjit and spdlog, which it exports, and that sorts before and after main.
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include <array>
#include <cstdio>
#include <jitsort/jitsort.hpp>

#include "kernels/codegen/assembly/asmjit_names.hpp"

namespace {

template <class Keys>
void report(const char* when, Keys keys) noexcept {
  jitsort_sort(keys.data(), keys.size(), jitsort::detail::raw_type<typename Keys::value_type>, 0);
  std::printf("%s %d\n", when, static_cast<int>(keys[0]));
}

// Made before the library's first call, so it outlives whatever that makes.
const struct SortsAfterMain {
  ~SortsAfterMain() { report("destroyed", std::array<long, 4>{9, 8, 7, 6}); }
} after_main;

const struct SortsBeforeMain {
  SortsBeforeMain() noexcept { report("constructed", std::array<int, 3>{3, 1, 2}); }
} before_main;

// Returns 42.
#if defined(__x86_64__)
constexpr std::array<uint8_t, 6> kAnswer{0xb8, 42, 0, 0, 0, 0xc3};
#else
constexpr std::array<uint32_t, 2> kAnswer{0x52800540, 0xd65f03c0};
#endif

}  // namespace

int main() try {
  // The same name as jitsort's own logger.
  const auto logger = spdlog::stdout_logger_st("jitsort");
  spdlog::set_default_logger(logger);
  spdlog::set_pattern("host: %v");
  spdlog::set_level(spdlog::level::warn);

  asmjit::JitRuntime runtime;
  asmjit::CodeHolder code;
  code.init(runtime.environment());
  asmjit::CodeBuffer& buffer = code.JITSORT_ASMJIT_NAME(text_section, textSection)()->buffer();
  code.JITSORT_ASMJIT_NAME(reserve_buffer, reserveBuffer)(&buffer, sizeof kAnswer);
  std::memcpy(buffer.data(), kAnswer.data(), buffer._size = sizeof kAnswer);
  int (*answer)() = nullptr;
  runtime.add(&answer, &code);

  jitsort::init(
      {.types = {jitsort::Type::u32}, .effort = jitsort::Effort::estimate, .log_level = "info"});
  spdlog::info("this is below the host's level");
  spdlog::warn("the answer is {}", answer());
  spdlog::shutdown();
  return 0;
} catch (const std::exception& error) {
  std::puts(error.what());
  return 1;
}
