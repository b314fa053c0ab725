// Instructions are written as numbers. The assembler then need not know AVX-512, and cannot choose
// other encodings than the ones that were tested.
#include "kernels/export/assembly.hpp"

#include <algorithm>
#include <map>

#include "kernels/codegen/backend.hpp"
#include "kernels/model/text.hpp"
#include "kernels/os/dwarf.hpp"

namespace jitsort {
namespace {

// By the offset from which they hold. Assemblers differ in the scale factors of the encoded form.
std::map<size_t, std::string> unwind_directives(std::span<const uint8_t> call_frame) {
  auto next = call_frame.begin();
  const auto operand = [&] {
    unsigned value = 0;
    for (int shift = 0;; shift += 7) {
      value |= (*next & 0x7fU) << shift;
      if (*next++ < 0x80) return value;
    }
  };
  std::map<size_t, std::string> directives;
  for (size_t offset = 0; next != call_frame.end();) {
    const auto add = [&](const auto&... pieces) {
      directives[offset] += concat("\t.cfi_", pieces..., '\n');
    };
    switch (*next++) {
      case dwarf::kAdvance4:
        for (int shift = 0; shift < 32; shift += 8) offset += size_t{*next++} << shift;
        break;
      case dwarf::kSavedAt: {
        const unsigned saved = operand();
        add("offset ", saved, ", -", 8 * operand());
        break;
      }
      case dwarf::kSameValue: add("same_value ", operand()); break;
      case dwarf::kRememberState: add("remember_state"); break;
      case dwarf::kRestoreState: add("restore_state"); break;
      case dwarf::kFrameRegister: add("def_cfa_register ", operand()); break;
      case dwarf::kFrameOffset: add("def_cfa_offset ", operand()); break;
      default: throw std::logic_error("a call-frame instruction has no directive");
    }
  }
  return directives;
}

// Little-endian numbers of `unit` bytes each.
std::string numbers_of(std::span<const uint8_t> bytes, size_t unit) {
  std::string text;
  for (size_t first = 0; first < bytes.size(); first += unit) {
    text += first == 0 ? "0x" : ",0x";
    for (size_t i = first + unit; i-- > first;) {
      for (const int digit : {bytes[i] >> 4, bytes[i] & 15}) text += "0123456789abcdef"[digit];
    }
  }
  return text;
}

std::string annotated_instructions(const MachineCode& code) {
  const backend::SourceTarget target = backend::source_target();
  constexpr size_t kTextColumn = 44;
  const std::map<size_t, std::string> directives = unwind_directives(code.call_frame);
  std::string text;
  for (size_t i = 0; i < code.lines.size(); ++i) {
    const auto& [offset, words] = code.lines[i];
    const size_t end =
        i + 1 < code.lines.size() ? code.lines[i + 1].offset : code.instruction_bytes;
    if (end == offset) {
      text += concat("/* ", words.starts_with("; ") ? words.substr(2) : words, " */\n");
      continue;
    }
    std::string line = concat('\t', target.instruction_directive, ' ',
                              numbers_of({&code.bytes[offset], end - offset}, target.unit_bytes));
    line.resize(std::max(line.size(), kTextColumn), ' ');
    text += concat(line, " /* ", words, " */\n");
    if (const auto found = directives.find(end); found != directives.end()) text += found->second;
  }
  return text;
}

std::string lines_of_numbers(std::span<const uint8_t> rest, std::string_view directive,
                             size_t unit) {
  constexpr size_t kBytesPerLine = 16;
  std::string text;
  while (!rest.empty()) {
    const size_t count = std::min(kBytesPerLine, rest.size());
    text += concat('\t', directive, ' ', numbers_of(rest.first(count), unit), '\n');
    rest = rest.subspan(count);
  }
  return text;
}

std::string bare_instructions(const MachineCode& code) {
  const backend::SourceTarget target = backend::source_target();
  std::map<size_t, std::string> directives = unwind_directives(code.call_frame);
  directives.try_emplace(code.instruction_bytes);
  std::string text;
  for (size_t first = 0; const auto& [end, directive] : directives) {
    text += lines_of_numbers(std::span(code.bytes).subspan(first, end - first),
                             target.instruction_directive, target.unit_bytes);
    text += directive;
    first = end;
  }
  return text;
}

}  // namespace

std::string symbol_for(std::string_view prefix, const KernelSpec& kernel) {
  std::string symbol = concat(prefix, '_', kernel.name());
  std::ranges::replace(symbol, '.', '_');
  std::ranges::replace(symbol, '-', '_');
  return symbol;
}

std::string hidden_global(std::string_view symbol) {
  return concat("\t.globl ", symbol, "\n\t.hidden ", symbol, '\n');
}

std::string data_text(std::span<const uint8_t> bytes) {
  return lines_of_numbers(bytes, ".byte", 1);
}

std::string function_text(std::string_view symbol, const MachineCode& code) {
  const auto constants = std::span(code.bytes).subspan(code.instruction_bytes);
  return concat("\t.balign ", MachineCode::kAlignment, '\n',                                    //
                "\t.type ", symbol, ",%function\n",                                             //
                symbol, ":\n\t.cfi_startproc\n",                                                //
                code.lines.empty() ? bare_instructions(code) : annotated_instructions(code),    //
                "\t.cfi_endproc\n\t.size ", symbol, ",.-", symbol, '\n',                        //
                constants.empty() ? "" : "/* constants, after the zeros that align them */\n",  //
                data_text(constants));
}

}  // namespace jitsort
