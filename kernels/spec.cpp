#include "kernels/spec.hpp"

#include <charconv>

#include "kernels/families.hpp"
#include "kernels/text.hpp"

namespace jitsort {
namespace {

struct NumberField {
  Parameter parameter;
  char letter;
  uint16_t KernelSpec::*value;
};

constexpr std::array<NumberField, 8> kNumberFields{{
    {kVectorBits, 'v', &KernelSpec::vector_bits},
    {kRows, 'r', &KernelSpec::rows},
    {kOversampling, 'o', &KernelSpec::oversampling},
    {kBlock, 'b', &KernelSpec::block},
    {kToMemory, 'm', &KernelSpec::to_memory},
    {kBaseLimit, 't', &KernelSpec::base_limit},
    {kRanks, 'f', &KernelSpec::first_rank},
    {kRanks, 'k', &KernelSpec::rank_count},
}};

template <class Number>
Number parse_number(std::string_view text, std::string_view what) {
  Number value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size()) {
    throw BadArgument(concat("expected ", what, ", found ", quote(text)));
  }
  return value;
}

KernelSpec parse_fields(std::string_view rest) {
  const auto next = [&] { return take_until(rest, '.'); };
  KernelSpec spec;
  const size_t operation = index_of_name(kOperationNames, next(), "operation");
  spec.item = Item(index_of_name(kItems, next(), "type"));
  spec.direction = Direction(index_of_name(kDirectionNames, next(), "order"));
  if (Operation(operation) != Operation::part) spec.sizes = SizeRange::parse(next());
  spec.isa = Isa(index_of_name(kIsas, next(), "level"));
  spec.family = Family(index_of_name(families(), next(), "family"));

  const FamilyTraits& family = family_of(spec);
  if (family.operation != Operation(operation)) {
    throw BadArgument(concat(family.name, " is not a '", kOperationNames[operation], "' family"));
  }
  for (const NumberField& field : kNumberFields) {
    if ((family.parameters & field.parameter) == 0) continue;
    const std::string_view text = next();
    if (!equal_ignoring_case(text.substr(0, 1), {&field.letter, 1})) {
      throw BadArgument(concat("expected ", field.letter, "<number>, found ", quote(text)));
    }
    spec.*field.value = parse_number<uint16_t>(text.substr(1), "a number below 65536");
  }
  if ((family.parameters & kNetwork) != 0) {
    spec.network = NetworkKind(index_of_name(kNetworkNames, next(), "network"));
  }
  if ((family.parameters & kSwap) != 0) spec.swap = Swap(index_of_name(kSwapNames, next(), "swap"));
  if (!rest.empty()) throw BadArgument(concat("unexpected ending ", quote(rest)));
  if (const char* cause = refusal(spec)) throw BadArgument(cause);
  return spec;
}

}  // namespace

std::string SizeRange::name() const {
  if (is_exact()) return concat(min);
  return max == kUnbounded ? concat(min, "-up") : concat(min, '-', max);
}

SizeRange SizeRange::parse(std::string_view text) {
  constexpr std::string_view kWhat = "sizes such as 8, 33-48 or 1025-up";
  const bool is_exact = text.find('-') == std::string_view::npos;
  const auto min = parse_number<size_t>(take_until(text, '-'), kWhat);
  if (is_exact) return {min, min};
  return {min, equal_ignoring_case(text, "up") ? kUnbounded : parse_number<size_t>(text, kWhat)};
}

std::string Problem::name_prefix() const {
  return concat(kOperationNames[static_cast<size_t>(operation)], '.', layout_of(item).name, '.',
                kDirectionNames[static_cast<size_t>(direction)], '.');
}

Problem KernelSpec::problem() const { return {item, direction, family_of(*this).operation}; }

std::string KernelSpec::name() const {
  const FamilyTraits& traits = family_of(*this);
  std::string result = problem().name_prefix();
  if (!traits.is_part()) result += sizes.name() + '.';
  result += concat(traits_of(isa).name, '.', traits.name);
  for (const NumberField& field : kNumberFields) {
    if ((traits.parameters & field.parameter) != 0) {
      result += concat('.', field.letter, this->*field.value);
    }
  }
  if ((traits.parameters & kNetwork) != 0) {
    result += concat('.', kNetworkNames[static_cast<size_t>(network)]);
  }
  if ((traits.parameters & kSwap) != 0) {
    result += concat('.', kSwapNames[static_cast<size_t>(swap)]);
  }
  return result;
}

KernelSpec KernelSpec::parse(std::string_view name) {
  try {
    return parse_fields(trim(name));
  } catch (const BadArgument& error) {
    throw BadArgument(concat("kernel ", quote(name), ": ", error.what()));
  }
}

size_t KernelSpecHash::operator()(const KernelSpec& spec) const {
  size_t hash = 0;
  const auto mix = [&](auto... fields) {
    ((hash = hash * 131 + static_cast<size_t>(fields)), ...);
  };
  mix(spec.item, spec.direction, spec.sizes.min, spec.isa, spec.family, spec.network, spec.swap);
  for (const NumberField& field : kNumberFields) mix(spec.*field.value);
  return hash;
}

}  // namespace jitsort
