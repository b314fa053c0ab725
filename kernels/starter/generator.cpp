// starter_generator FILE: the build runs it, to write the starter set. That is assembly inside a
// C++ file, so that a project which contains jitsort need not enable another language.
#include <algorithm>
#include <cstdio>
#include <map>
#include <unordered_map>

#include "kernels/codegen/backend.hpp"
#include "kernels/codegen/generate.hpp"
#include "kernels/export/assembly.hpp"
#include "kernels/starter/plan.hpp"
#include "kernels/starter/tables.hpp"

namespace jitsort {
namespace {

template <class Narrow>
Narrow checked_narrow(size_t value) {
  if (value >= std::numeric_limits<Narrow>::max())
    throw std::length_error("the set has outgrown a field of its tables");
  return static_cast<Narrow>(value);
}

std::string label_of(std::string_view symbol) {
  return concat("\t.balign ", MachineCode::kAlignment, '\n', hidden_global(symbol), symbol, ":\n");
}

template <class Element>
std::string table_of(std::string_view symbol, const std::vector<Element>& table) {
  return label_of(symbol) + data_text({reinterpret_cast<const uint8_t*>(table.data()),
                                       table.size() * sizeof(Element)});
}

class StarterWriter {
 public:
  void add_ladder(const Problem& problem, Isa level) {
    std::vector<StarterNumber> rungs;
    for (const KernelSpec& spec : plan_starters(problem, level)) rungs.push_back(add_kernel(spec));
    rungs.push_back(0);
    ladders_[ladder_index(problem, level)] = add_list(rungs);
  }

  [[nodiscard]] std::string text() const {
    return concat("asm(R\"asm(\n\t.pushsection .text.starters,\"ax\",%progbits\n",
                  label_of("starter_code"), code_, "\t.popsection\n\t.pushsection .rodata\n",
                  table_of("starter_ladders", ladders_), table_of("starter_lists", lists_),
                  table_of("starter_records", records_), "\t.popsection\n)asm\");\n");
  }

 private:
  uint16_t add_list(const std::vector<StarterNumber>& list) {
    const auto [place, is_new] =
        list_starts_.emplace(list, checked_narrow<uint16_t>(lists_.size()));
    if (is_new) lists_.insert(lists_.end(), list.begin(), list.end());
    return place->second;
  }

  StarterNumber add_kernel(const KernelSpec& spec) {
    if (const auto known = numbers_.find(spec); known != numbers_.end()) return known->second;
    std::vector<StarterNumber> parts;
    for (const auto& part : parts_of(spec)) parts.push_back(part ? add_kernel(*part) : 0);

    StarterRecord record = record_of(spec);
    record.parameters = add_list({spec.parameters.values.begin(), spec.parameters.values.end()});
    record.parts = add_list(parts);
    record.part_count = checked_narrow<uint8_t>(parts.size());
    if (const std::optional<MachineCode> code = generate_code(spec)) {
      record.code_start = checked_narrow<uint16_t>(code_end_ / MachineCode::kAlignment);
      record.code_bytes = checked_narrow<uint16_t>(code->bytes.size());
      code_ += function_text(symbol_for("starter", spec), *code);
      code_end_ += (code->bytes.size() + MachineCode::kAlignment - 1) & -MachineCode::kAlignment;
    }
    if (record.spec(lists_.data()) != spec)
      throw std::logic_error("no record can hold " + spec.name());
    if (records_.size() == kMostStarters) throw std::length_error("there are too many kernels");
    records_.push_back(record);
    return numbers_[spec] = static_cast<StarterNumber>(records_.size() - 1);
  }

  static StarterRecord record_of(const KernelSpec& spec) {
    StarterRecord record{};
    record.min_size = checked_narrow<uint16_t>(spec.sizes.min);
    record.max_size = spec.sizes.max == kUnbounded ? StarterRecord::kUp
                                                   : checked_narrow<uint16_t>(spec.sizes.max);
    record.vector_bytes = checked_narrow<uint8_t>(spec.vector_bits / 8);
    record.isa = spec.isa;
    for (size_t i = 0; i < kOperations.size(); ++i) {
      const std::span<const Family* const> families = kOperations[i]->families;
      const auto found = std::ranges::find(families, spec.family);
      if (found == families.end()) continue;
      record.problem =
          checked_narrow<uint16_t>(problem_index({kOperations[i], spec.item, spec.direction}));
      record.family = checked_narrow<uint8_t>(found - families.begin());
    }
    return record;
  }

  std::vector<uint16_t> ladders_ = std::vector<uint16_t>(kLadderCount);
  std::vector<StarterNumber> lists_{0};
  std::map<std::vector<StarterNumber>, uint16_t> list_starts_;
  std::vector<StarterRecord> records_{StarterRecord{}};
  std::unordered_map<KernelSpec, StarterNumber, KernelSpecHash> numbers_;
  std::string code_;
  size_t code_end_ = 0;
};

// What one program needs lies together, so that it touches few pages.
std::string starter_set_text() {
  StarterWriter writer;
  for (const IsaTraits& level : kIsas) {
    if (!includes(backend::highest_isa(), level.id)) continue;
    for (const Operation* operation : kOperations) {
      for (const auto& direction : kDirections) {
        for (const ItemLayout& type : kItems)
          writer.add_ladder({operation, type.id, direction.id}, level.id);
      }
    }
  }
  return writer.text();
}

}  // namespace
}  // namespace jitsort

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("name the file to write");
  jitsort::os::replace_file(argv[1], jitsort::starter_set_text(), jitsort::os::Durability::cached);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "starter_generator: %s\n", error.what());
  return 1;
}
