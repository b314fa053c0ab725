// A profile: the names of the kernels chosen on one CPU at one level. docs/tuning.md has the
// format.
#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "tuner/tuner.hpp"

namespace jitsort {

// Format 2 lets an entry end with a situation, so a file of format 1 reads as it is.
inline constexpr unsigned kProfileFormat = 2;
// Raise it when kernels change enough that tuning again would pay. Older profiles still load.
inline constexpr unsigned kGeneratorVersion = 3;

struct ProfileError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// The text is not broken: it is another machine's profile, a newer one, or no profile at all.
struct ForeignProfile : ProfileError {
  using ProfileError::ProfileError;
};

struct Machine {
  std::string cpu;
  std::string features;
  Isa level = Isa::portable;
  // A profile may name a CPU with several types of core after any one of them.
  std::vector<std::string> other_cpu_names{};
};

// In `folder`, one file for each CPU and level, so that machines can share a home folder.
std::string default_profile_path(const std::string& folder, const Machine& machine);

class Profile {
 public:
  Profile() = default;

  // Throws ProfileError, with the cause, unless the text is a whole profile for this machine.
  Profile(std::string text, const Machine& machine);

  [[nodiscard]] std::string text(const Machine& machine) const;
  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] unsigned generator_version() const { return generator_version_; }

  // The entries for this problem that name a kernel that exists and runs at `level`.
  // `skipped` hears why each other one was left out.
  [[nodiscard]] std::vector<Decision> decisions(
      const Problem& problem, Isa level,
      const std::function<void(const std::string&)>& skipped = [](const std::string&) {}) const;

  // The problems that its entries are for.
  [[nodiscard]] std::vector<Problem> problems() const;

  // Adds these decisions, all for one problem, in place of those for the same sizes.
  void update(std::span<const Decision> decisions);

 private:
  friend class ProfileReader;

  // The entry lines, checked. They are parsed again when their type is sorted, which is quicker for
  // a program than keeping those of all types.
  std::string entries_;
  size_t size_ = 0;
  unsigned generator_version_ = kGeneratorVersion;
};

// Makes a Profile in short pieces, since one for all types has thousands of lines. It throws as
// Profile's constructor does.
class ProfileReader {
 public:
  ProfileReader(std::string text, const Machine& machine);

  // Gives the profile, once, when it has checked the last line.
  std::optional<Profile> advance();

 private:
  std::string text_;
  Profile profile_;
  size_t first_entry_ = 0;
  size_t checked_bytes_ = 0;
  size_t checked_lines_ = 0;
};

}  // namespace jitsort
