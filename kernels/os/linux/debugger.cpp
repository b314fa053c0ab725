// Gives gdb the names and frames of generated code, through its JIT interface.
#include <elf.h>

#include <array>
#include <string>

#include "kernels/os/dwarf.hpp"
#include "kernels/os/os.hpp"

// The names and layouts are those of "JIT Compilation Interface" in gdb's manual.
struct JitCodeEntry {
  JitCodeEntry* next;
  JitCodeEntry* previous;
  const char* object_file;
  uint64_t size;
};

struct JitDescriptor {
  uint32_t version;
  uint32_t action;
  JitCodeEntry* relevant;
  JitCodeEntry* first;
};

extern "C" {
[[gnu::used]] JitDescriptor __jit_debug_descriptor{1, 0, nullptr, nullptr};
[[gnu::used, gnu::noinline]] void __jit_debug_register_code() { asm volatile("" ::: "memory"); }
}

namespace jitsort::os {
namespace {

#if defined(__aarch64__)
constexpr uint16_t kElfMachine = EM_AARCH64;
#else
constexpr uint16_t kElfMachine = EM_X86_64;
#endif

template <class... Fields>
void append_fields(std::string& bytes, const Fields&... fields) {
  (bytes.append(reinterpret_cast<const char*>(&fields), sizeof fields), ...);
}

// Prefixes the length, and pads with DW_CFA_nop.
void append_frame_entry(std::string& section, std::string entry) {
  entry.resize((entry.size() + 4 + 7) / 8 * 8 - 4);
  append_fields(section, static_cast<uint32_t>(entry.size()));
  section += entry;
}

std::string frame_section(std::span<const NamedCode> kernels, UnwindRules rules) {
  constexpr uint32_t kCommonEntryId = ~uint32_t{0};
  constexpr uint8_t kMinusEight = 0x78;
  std::string common;
  // Version 1, no augmentation, code in bytes, data in words.
  append_fields(common, kCommonEntryId,
                std::array<uint8_t, 5>{1, 0, 1, kMinusEight, rules.return_address});
  append_fields(common,
                std::array<uint8_t, 3>{dwarf::kFrame, rules.stack_pointer, rules.entry_depth});
  if (rules.entry_depth != 0)
    append_fields(common, std::array<uint8_t, 3>{dwarf::kSavedAt, rules.return_address, 1});

  std::string section;
  append_frame_entry(section, common);
  for (const NamedCode& kernel : kernels) {
    std::string entry;
    append_fields(entry, uint32_t{0}, kernel.address(), uint64_t{kernel.bytes.size()});
    append_frame_entry(section, entry.append(kernel.call_frame.begin(), kernel.call_frame.end()));
  }
  return section;
}

// An ELF file of symbols and frames, whose text section only says where the code is.
std::string object_file(std::span<const NamedCode> kernels, UnwindRules rules) {
  enum Section : uint16_t { kText = 1, kFrames, kSymbols, kNames, kSections };
  std::string names(1, '\0');
  const auto add_name = [&](const std::string& name) {
    const auto offset = static_cast<uint32_t>(names.size());
    names.append(name.c_str(), name.size() + 1);
    return offset;
  };
  const uintptr_t base = kernels.front().address();
  std::string symbols(sizeof(Elf64_Sym), '\0');
  for (const NamedCode& kernel : kernels) {
    append_fields(symbols, Elf64_Sym{add_name(kernel.name), ELF64_ST_INFO(STB_GLOBAL, STT_FUNC), 0,
                                     kText, kernel.address() - base, kernel.bytes.size()});
  }
  const std::string frames = frame_section(kernels, rules);

  std::array<Elf64_Shdr, kSections> sections{};
  const size_t text_size = kernels.back().address() + kernels.back().bytes.size() - base;
  const size_t frames_at = sizeof(Elf64_Ehdr) + sizeof sections;
  const size_t symbols_at = frames_at + frames.size();
  sections[kText] = {
      add_name(".text"), SHT_NOBITS, SHF_ALLOC | SHF_EXECINSTR, base, 0, text_size, 0, 0, 1, 0};
  sections[kFrames] = {
      add_name(".debug_frame"), SHT_PROGBITS, 0, 0, frames_at, frames.size(), 0, 0, 8, 0};
  sections[kSymbols] = {add_name(".symtab"), SHT_SYMTAB, 0, 0, symbols_at,
                        symbols.size(),      kNames,     1, 8, sizeof(Elf64_Sym)};
  sections[kNames] = {add_name(".strtab"), SHT_STRTAB, 0, 0, symbols_at + symbols.size(),
                      names.size(),        0,          0, 1, 0};

  const Elf64_Ehdr header{{ELFMAG0, ELFMAG1, ELFMAG2, ELFMAG3, ELFCLASS64, ELFDATA2LSB, EV_CURRENT},
                          ET_REL,
                          kElfMachine,
                          EV_CURRENT,
                          0,
                          0,
                          sizeof(Elf64_Ehdr),
                          0,
                          sizeof(Elf64_Ehdr),
                          0,
                          0,
                          sizeof(Elf64_Shdr),
                          kSections,
                          kNames};
  std::string file;
  file.reserve(symbols_at + symbols.size() + names.size());
  append_fields(file, header, sections);
  return std::move(file.append(frames).append(symbols).append(names));
}

struct Announcement : JitCodeEntry {
  std::string file;
};

}  // namespace

void announce_to_debugger(std::span<const NamedCode> kernels, UnwindRules rules) {
  constexpr uint32_t kRegister = 1;
  JitDescriptor& list = __jit_debug_descriptor;
  // It lasts as long as the kernels do.
  auto* const entry =
      new Announcement{{list.first, nullptr, nullptr, 0}, object_file(kernels, rules)};
  entry->object_file = entry->file.data();
  entry->size = entry->file.size();
  if (list.first != nullptr) list.first->previous = entry;
  list.first = list.relevant = entry;
  list.action = kRegister;
  __jit_debug_register_code();
}

}  // namespace jitsort::os
