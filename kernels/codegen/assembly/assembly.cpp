#include "kernels/codegen/assembly/assembly.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <cstring>
#include <new>

namespace jitsort {
namespace {

std::string hex_line(const MachineCode& code, size_t offset, size_t end) {
  std::array<char, 24> digits{};
  std::snprintf(digits.data(), digits.size(), "%5zx: ", offset);
  std::string line = digits.data();
  for (; offset < end; ++offset) {
    std::snprintf(digits.data(), digits.size(), "%02x", code.bytes[offset]);
    line += digits.data();
  }
  return line;
}

}  // namespace

Assembly::Assembly(asmjit::BaseAssembler& assembler, const Notes& notes, Respell respell)
    : frame(assembler), assembler_(assembler), notes_(notes), respell_(respell) {
  if (code_.init(asmjit::Environment::host()) != asmjit::kErrorOk) throw std::bad_alloc();
  code_.JITSORT_ASMJIT_NAME(set_error_handler, setErrorHandler)(this);
  if (notes.enabled()) {
    JITSORT_ASMJIT_NAME(add_flags, addFlags)(asmjit::FormatFlags::kHexImms);
    code_.JITSORT_ASMJIT_NAME(set_logger, setLogger)(this);
  }
  if (code_.attach(&assembler) != asmjit::kErrorOk) throw std::bad_alloc();
  pool_label_ = notes.enabled()
                    ? assembler.JITSORT_ASMJIT_NAME(new_named_label, newNamedLabel)("constants")
                    : new_label(assembler);
}

void Assembly::JITSORT_ASMJIT_NAME(handle_error, handleError)(asmjit::Error error,
                                                              const char* message,
                                                              asmjit::BaseEmitter*) {
  if (error == kAsmjitOutOfMemory) throw std::bad_alloc();
  throw std::logic_error(concat("cannot assemble a kernel: ", message));
}

// asmjit logs an instruction before it moves past it.
asmjit::Error Assembly::_log(const char* data, size_t size) noexcept {
  try {
    const std::string text(trim({data, size == SIZE_MAX ? std::strlen(data) : size}));
    lines_.push_back({assembler_.offset(), respell_(text)});
    return asmjit::kErrorOk;
  } catch (const std::bad_alloc&) {
    return kAsmjitOutOfMemory;
  }
}

void Assembly::note(int64_t index) {
  lines_.push_back({assembler_.offset(), "; " + notes_[index]});
}

MachineCode Assembly::finish(std::span<const uint8_t> pool, unsigned vector_bytes) {
  const size_t instruction_bytes = assembler_.offset();
  code_.JITSORT_ASMJIT_NAME(reset_logger, resetLogger)();
  if (!pool.empty()) assembler_.align(asmjit::AlignMode::kZero, vector_bytes);
  const size_t pool_offset = assembler_.offset();
  assembler_.bind(pool_label_);
  if (!pool.empty()) assembler_.embed(pool.data(), pool.size());

  const uint8_t* const bytes = assembler_.JITSORT_ASMJIT_NAME(buffer_data, bufferData)();
  MachineCode code{
      {bytes, bytes + assembler_.offset()}, instruction_bytes, std::move(frame.instructions)};
  if (notes_.enabled()) code.listing = listing_of(code, pool_offset);
  code.lines = std::move(lines_);
  return code;
}

std::string Assembly::listing_of(const MachineCode& code, size_t pool_offset) const {
  constexpr size_t kTextColumn = 32;
  constexpr size_t kConstantBytesPerLine = 32;
  std::string listing;
  for (size_t i = 0; i < lines_.size(); ++i) {
    const size_t end = i + 1 < lines_.size() ? lines_[i + 1].offset : code.instruction_bytes;
    std::string line = end == lines_[i].offset ? "" : hex_line(code, lines_[i].offset, end);
    if (!line.empty()) line.resize(std::max(kTextColumn, line.size() + 1), ' ');
    listing += concat(line, lines_[i].text, '\n');
  }
  if (pool_offset < code.bytes.size()) listing += "constants:\n";
  for (size_t offset = pool_offset; offset < code.bytes.size(); offset += kConstantBytesPerLine) {
    listing += hex_line(code, offset, std::min(offset + kConstantBytesPerLine, code.bytes.size()));
    listing += '\n';
  }
  return listing;
}

}  // namespace jitsort
