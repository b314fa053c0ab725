// Instructions are written as numbers, with their text beside them. The user's assembler then need
// not know AVX-512, and cannot choose other encodings than the ones that were tested.
#include <algorithm>
#include <map>

#include "kernels/codegen/backend.hpp"
#include "kernels/codegen/generate.hpp"
#include "kernels/export/files.hpp"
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

std::string instructions_of(const MachineCode& code, const backend::SourceTarget& target) {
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

std::string constants_of(const MachineCode& code) {
  constexpr size_t kBytesPerLine = 16;
  std::span<const uint8_t> rest = std::span(code.bytes).subspan(code.instruction_bytes);
  std::string text = rest.empty() ? "" : "/* constants, after the zeros that align them */\n";
  while (!rest.empty()) {
    const size_t count = std::min(kBytesPerLine, rest.size());
    text += concat("\t.byte ", numbers_of(rest.first(count), 1), '\n');
    rest = rest.subspan(count);
  }
  return text;
}

// In a section of its own, which the linker can drop.
std::string function_of(const KernelSpec& kernel, const std::string& symbol,
                        const backend::SourceTarget& target) {
  const MachineCode code = kernel.family->generate(kernel, true);
  return concat("\n/* ", kernel.name(), "\n * ", kernel.family->summary, " */\n",  //
                "\t.section .text.", symbol, ",\"ax\",%progbits\n",                //
                "\t.balign ", MachineCode::kAlignment, '\n',                       //
                "\t.globl ", symbol, "\n\t.hidden ", symbol, '\n',                 //
                "\t.type ", symbol, ",%function\n",                                //
                symbol, ":\n\t.cfi_startproc\n",                                   //
                instructions_of(code, target),                                     //
                "\t.cfi_endproc\n\t.size ", symbol, ",.-", symbol, '\n',           //
                constants_of(code));
}

}  // namespace

std::string assembly_text(const ExportPlan& plan) {
  const backend::SourceTarget target = backend::source_target();
  std::string text = concat("#if ", target.condition, '\n');
  for (const KernelSpec& kernel : plan.kernels)
    text += function_of(kernel, plan.symbol_of(kernel), target);
  return concat(text, R"(
/* Every function starts with a landing pad, so a program may keep its branch protection. */
	.section .note.gnu.property,"a",%note
	.balign 8
	.long 4, 16, 5
	.asciz "GNU"
	.long )",
                target.landing_pad_property, R"(, 0
#endif

#ifdef __ELF__
	.section .note.GNU-stack,"",%progbits
#endif
)");
}

}  // namespace jitsort
