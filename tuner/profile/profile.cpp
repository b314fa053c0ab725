#include "tuner/profile/profile.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>

#include "kernels/catalog/catalog.hpp"
#include "kernels/model/text.hpp"

namespace jitsort {
namespace {

constexpr std::string_view kMagic = "jitsort-profile";

std::string_view take_word(std::string_view& line) {
  std::string_view word = line.substr(0, line.find(' '));
  word = word.substr(0, word.find('\t'));
  line = trim(line.substr(word.size()));
  return word;
}

// Hands out the lines that are neither blank nor comments.
class Lines {
 public:
  explicit Lines(std::string_view text, size_t lines_before = 0)
      : rest_(text), number_(lines_before) {}

  std::string_view next() {
    while (!rest_.empty()) {
      ++number_;
      const std::string_view line = trim(take_until(rest_, '\n'));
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

  [[nodiscard]] size_t bytes_left() const { return rest_.size(); }
  [[nodiscard]] size_t lines_read() const { return number_; }

  [[noreturn]] void fail(std::string_view cause) const {
    throw ProfileError(concat("line ", number_, ": ", cause));
  }

 private:
  std::string_view rest_;
  size_t number_;
};

void read_format(Lines& lines) {
  std::string_view first = lines.next();
  if (first.empty()) throw ProfileError("it is empty");
  if (!equal_ignoring_case(take_word(first), kMagic)) {
    throw ForeignProfile("it is not a jitsort profile");
  }
  const auto format = lines.number<unsigned>(first);
  if (format < 1 || format > kProfileFormat) {
    throw ForeignProfile(
        concat("its format is ", format, ", and this release reads 1 to ", kProfileFormat));
  }
}

void expect(Lines& lines, std::string_view key, std::string_view wanted,
            std::span<const std::string> also_right = {}) {
  const std::string_view found = lines.value_of(key);
  const auto is_found = [&](std::string_view value) { return equal_ignoring_case(found, value); };
  if (!is_found(wanted) && std::ranges::none_of(also_right, is_found)) {
    throw ForeignProfile(
        concat("it was tuned for ", key, ' ', quote(found), ", not ", quote(wanted)));
  }
}

struct EntryLine {
  SizeRange sizes;
  std::string_view kernel;
  TuningEffort effort = TuningEffort::estimate;
  double ns = 0;
  Situation situation = Situation::at_rest;
};

EntryLine parse_entry(std::string_view line, const Lines& lines) {
  try {
    return {SizeRange::parse(take_word(line)), take_word(line),
            find_name(kEfforts, take_word(line), "effort").id,
            lines.number<double>(take_word(line)),
            line.empty() ? Situation::at_rest : find_name(kSituations, line, "situation").id};
  } catch (const BadArgument& error) {
    lines.fail(error.what());
  }
}

// Picks out one problem's entries without parsing the others.
class ProblemFilter {
 public:
  explicit ProblemFilter(const Problem& problem)
      : prefix_(problem.name_prefix()), suffix_(problem.name_suffix()) {}

  bool operator()(std::string_view line) const {
    take_word(line);
    if (!equal_ignoring_case(line.substr(0, prefix_.size()), prefix_)) return false;
    const std::string_view name = take_word(line);
    return equal_ignoring_case(name.substr(name.size() - std::min(name.size(), suffix_.size())),
                               suffix_);
  }

 private:
  std::string prefix_;
  std::string suffix_;
};

bool cover_together(std::span<const Decision> decisions, SizeRange sizes) {
  while (true) {
    const auto first = std::ranges::find_if(decisions, [&](const Decision& decision) {
      return decision.sizes.covers({sizes.min, sizes.min});
    });
    if (first == decisions.end()) return false;
    if (first->sizes.max >= sizes.max) return true;
    sizes.min = first->sizes.max + 1;
  }
}

std::string entry_line(const Decision& decision) {
  std::array<char, 320> digits{};
  const char* const end =
      std::to_chars(digits.begin(), digits.end(), decision.ns, std::chars_format::fixed, 2).ptr;
  return concat(
      decision.sizes.name(), ' ', decision.kernel.name(), ' ', name_of(decision.effort), ' ',
      std::string_view(digits.data(), end),
      decision.situation == Situation::at_rest ? "" : concat(' ', name_of(decision.situation)),
      '\n');
}

}  // namespace

std::string default_profile_path(const std::string& folder, const Machine& machine) {
  const auto path_for = [&](const std::string& cpu) {
    std::string name;
    for (const char c : cpu + ' ') {
      if ((c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'z')) {
        name += static_cast<char>(c | 32);
      } else if (!name.empty() && name.back() != '-') {
        name += '-';
      }
    }
    return concat(folder, '/', name, traits_of(machine.level).name, ".profile");
  };
  std::string path = path_for(machine.cpu);
  for (const std::string& name : machine.other_cpu_names) {
    if (!os::file_exists(path) && os::file_exists(path_for(name))) path = path_for(name);
  }
  return path;
}

ProfileReader::ProfileReader(std::string text, const Machine& machine) : text_(std::move(text)) {
  Lines lines(text_);
  read_format(lines);
  profile_.generator_version_ = lines.number<unsigned>(lines.value_of("generator"));
  expect(lines, "cpu", machine.cpu, machine.other_cpu_names);
  expect(lines, "features", machine.features);
  expect(lines, "level", traits_of(machine.level).name);
  first_entry_ = checked_bytes_ = text_.size() - lines.bytes_left();
  checked_lines_ = lines.lines_read();
}

std::optional<Profile> ProfileReader::advance() {
  constexpr int kEntriesAtOnce = 256;
  Lines lines(std::string_view(text_).substr(checked_bytes_), checked_lines_);
  for (int i = 0; i < kEntriesAtOnce; ++i) {
    const std::string_view line = lines.next_or_fail();
    if (equal_ignoring_case(line, "end")) {
      if (!lines.next().empty()) lines.fail("there is text after 'end'");
      profile_.entries_ = std::move(text_.erase(checked_bytes_).erase(0, first_entry_));
      return std::move(profile_);
    }
    parse_entry(line, lines);
    ++profile_.size_;
    checked_bytes_ = text_.size() - lines.bytes_left();
    checked_lines_ = lines.lines_read();
  }
  return std::nullopt;
}

Profile::Profile(std::string text, const Machine& machine) {
  ProfileReader reader(std::move(text), machine);
  std::optional<Profile> whole;
  while (!whole) whole = reader.advance();
  *this = std::move(*whole);
}

std::string Profile::text(const Machine& machine) const {
  return concat(kMagic, ' ', kProfileFormat, "\ngenerator ", kGeneratorVersion, "\ncpu ",
                machine.cpu, "\nfeatures ", machine.features, "\nlevel ",
                traits_of(machine.level).name, '\n', entries_, "end\n");
}

std::vector<Decision> Profile::decisions(
    const Problem& problem, Isa level,
    const std::function<void(const std::string&)>& skipped) const {
  const ProblemFilter is_wanted(problem);
  std::vector<Decision> result;
  Lines lines(entries_);
  for (std::string_view line; !(line = lines.next()).empty();) {
    if (!is_wanted(line)) continue;
    const EntryLine entry = parse_entry(line, lines);
    try {
      const KernelSpec spec = parse_kernel_name(entry.kernel);
      if (includes(level, spec.isa) && spec.sizes.covers(entry.sizes)) {
        result.push_back({spec, entry.sizes, entry.effort, entry.ns, entry.situation});
      } else {
        skipped(concat(spec.name(), " cannot serve ", entry.sizes.name(), " items at this level"));
      }
    } catch (const BadArgument& error) {
      skipped(error.what());
    }
  }
  return result;
}

std::vector<Problem> Profile::problems() const {
  std::set<Problem, ProblemOrder> found;
  Lines lines(entries_);
  for (std::string_view line; !(line = lines.next()).empty();) {
    try {
      const KernelSpec spec = parse_kernel_name(parse_entry(line, lines).kernel);
      if (spec.operation != nullptr) found.insert(spec);
    } catch (const BadArgument&) {
      // That kernel no longer exists, so its sizes are tuned again.
    }
  }
  return {found.begin(), found.end()};
}

void Profile::update(std::span<const Decision> decisions) {
  if (decisions.empty()) return;
  const ProblemFilter is_wanted(decisions[0].kernel);
  const Lines unnumbered("");
  std::string kept;
  for (std::string_view rest = entries_; !rest.empty();) {
    const std::string_view line = trim(take_until(rest, '\n'));
    if (!line.starts_with('#') && is_wanted(line) &&
        cover_together(decisions, parse_entry(line, unnumbered).sizes)) {
      --size_;
    } else {
      kept += concat(line, '\n');
    }
  }
  for (const Decision& decision : decisions) kept += entry_line(decision);
  entries_ = std::move(kept);
  size_ += decisions.size();
}

}  // namespace jitsort
