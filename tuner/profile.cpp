#include "tuner/profile.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "kernels/text.hpp"

namespace jitsort {
namespace {

constexpr std::string_view kMagic = "jitsort-profile";

std::string_view take_word(std::string_view& line) {
  const std::string_view word = take_until(line, " \t");
  line = trim(line);
  return word;
}

// Hands out the lines that are neither blank nor comments.
class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  std::string_view next() {
    while (!rest_.empty()) {
      ++number_;
      const std::string_view line = trim(take_until(rest_, "\n"));
      if (!line.empty() && line.front() != '#') return line;
    }
    return {};
  }

  std::string_view next_or_fail() {
    const std::string_view line = next();
    if (line.empty()) throw ProfileError("it is cut short: there is no 'end' line");
    return line;
  }

  std::string_view value_of(std::string_view key) {
    std::string_view line = next_or_fail();
    if (!equal_ignoring_case(take_word(line), key)) fail(concat("expected '", key, '\''));
    return line;
  }

  template <class Number>
  [[nodiscard]] Number number(std::string_view text) const {
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value) ||
        text.front() == '-') {
      fail(concat("expected a number, found ", quote(text)));
    }
    return value;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    throw ProfileError(concat("line ", number_, ": ", cause));
  }

 private:
  std::string_view rest_;
  size_t number_ = 0;
};

void read_format(Lines& lines) {
  std::string_view first = lines.next();
  if (first.empty()) throw ProfileError("it is empty");
  if (!equal_ignoring_case(take_word(first), kMagic)) {
    throw ProfileError("it is not a jitsort profile");
  }
  const auto format = lines.number<unsigned>(first);
  if (format != kProfileFormat) {
    throw ProfileError(
        concat("its format is ", format, ", and this release reads ", kProfileFormat));
  }
}

void expect(Lines& lines, std::string_view key, std::string_view wanted) {
  const std::string_view found = lines.value_of(key);
  if (!equal_ignoring_case(found, wanted)) {
    throw ProfileError(
        concat("it was tuned for ", key, ' ', quote(found), ", not ", quote(wanted)));
  }
}

bool has_prefix(std::string_view name, std::string_view prefix) {
  return equal_ignoring_case(name.substr(0, prefix.size()), prefix);
}

std::optional<KernelSpec> spec_named(std::string_view name, std::string_view prefix) {
  if (!has_prefix(name, prefix)) return std::nullopt;
  try {
    return KernelSpec::parse(name);
  } catch (const BadArgument&) {
    return std::nullopt;
  }
}

}  // namespace

Profile::Profile(std::string_view text, const Machine& machine) {
  Lines lines(text);
  read_format(lines);
  generator_version_ = lines.number<unsigned>(lines.value_of("generator"));
  expect(lines, "cpu", machine.cpu);
  expect(lines, "features", machine.features);
  expect(lines, "level", traits_of(machine.level).name);
  for (std::string_view line; !equal_ignoring_case(line = lines.next_or_fail(), "end");) {
    Entry& entry = entries_.emplace_back();
    try {
      entry.sizes = SizeRange::parse(take_word(line));
      entry.kernel = take_word(line);
      entry.effort = TuningEffort(index_of_name(kEffortNames, take_word(line), "effort"));
    } catch (const BadArgument& error) {
      lines.fail(error.what());
    }
    entry.ns = lines.number<double>(line);
  }
  if (!lines.next().empty()) lines.fail("there is text after 'end'");
}

bool Profile::may_replace(std::string_view text) {
  if (trim(text).empty()) return true;
  try {
    Lines lines(text);
    read_format(lines);
    return true;
  } catch (const ProfileError&) {
    return false;
  }
}

std::string Profile::text(const Machine& machine) const {
  std::string result =
      concat(kMagic, ' ', kProfileFormat, "\ngenerator ", kGeneratorVersion, "\ncpu ", machine.cpu,
             "\nfeatures ", machine.features, "\nlevel ", traits_of(machine.level).name,
             "\n# sizes, kernel, effort, ns per sort\n");
  for (const Entry& entry : entries_) {
    std::array<char, 320> digits{};
    const char* const end =
        std::to_chars(digits.begin(), digits.end(), entry.ns, std::chars_format::fixed, 2).ptr;
    result += concat(entry.sizes.name(), ' ', entry.kernel, ' ', name_of(entry.effort), ' ',
                     std::string_view(digits.data(), end), '\n');
  }
  return result + "end\n";
}

std::vector<Decision> Profile::decisions(Item item, Direction direction, Isa level) const {
  const std::string prefix = name_prefix(item, direction);
  std::vector<Decision> result;
  for (const Entry& entry : entries_) {
    const std::optional<KernelSpec> spec = spec_named(entry.kernel, prefix);
    if (spec && includes(level, spec->isa) && spec->sizes.covers(entry.sizes)) {
      result.push_back({*spec, entry.sizes, entry.effort, entry.ns});
    }
  }
  return result;
}

void Profile::update(std::span<const Decision> decisions) {
  if (decisions.empty()) return;
  const std::string prefix = name_prefix(decisions[0].kernel.item, decisions[0].kernel.direction);
  std::erase_if(entries_, [&](const Entry& entry) {
    return has_prefix(entry.kernel, prefix) &&
           std::ranges::any_of(decisions, [&](const Decision& decision) {
             return decision.sizes.covers(entry.sizes);
           });
  });
  for (const Decision& decision : decisions) {
    entries_.push_back({decision.sizes, decision.kernel.name(), decision.effort, decision.ns});
  }
}

}  // namespace jitsort
