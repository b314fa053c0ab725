// The asmjit plumbing that both back ends share.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "kernels/codegen/assembly/asmjit_names.hpp"
#include "kernels/codegen/assembly/call_frame.hpp"
#include "kernels/codegen/backend.hpp"

namespace jitsort {

// Collects an assembler's output and, if the program has notes, its listing. Throws on any error.
class Assembly : private asmjit::ErrorHandler, private asmjit::Logger {
 public:
  // Mends a line that asmjit's formatter gets wrong.
  using Respell = std::string (*)(const std::string& line);

  Assembly(asmjit::BaseAssembler& assembler, const Notes& notes, Respell respell);

  void note(int64_t index);
  [[nodiscard]] const asmjit::Label& pool_label() const { return pool_label_; }
  MachineCode finish(std::span<const uint8_t> pool = {}, unsigned vector_bytes = 1);

  CallFrame frame;

 private:
  void JITSORT_ASMJIT_NAME(handle_error, handleError)(asmjit::Error error, const char* message,
                                                      asmjit::BaseEmitter* origin) override;
  asmjit::Error _log(const char* data, size_t size) noexcept override;
  [[nodiscard]] std::string listing_of(const MachineCode& code, size_t pool_offset) const;

  asmjit::CodeHolder code_;
  asmjit::BaseAssembler& assembler_;
  const Notes& notes_;
  Respell respell_;
  asmjit::Label pool_label_;
  std::vector<MachineCode::Line> lines_;
};

}  // namespace jitsort
