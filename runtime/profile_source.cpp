#include "runtime/profile_source.hpp"

#include "tuner/text_file.hpp"

namespace jitsort {
namespace {

// One file for each CPU and level, so that machines can share a home folder.
std::string default_path(const Settings& settings, const Machine& machine) {
  if (settings.cache_folder.empty()) return "";
  std::string name;
  for (const char c : machine.cpu + ' ') {
    if ((c >= '0' && c <= '9') || ((c | 32) >= 'a' && (c | 32) <= 'z')) {
      name += static_cast<char>(c | 32);
    } else if (!name.empty() && name.back() != '-') {
      name += '-';
    }
  }
  return concat(settings.cache_folder, '/', name, traits_of(machine.level).name, ".profile");
}

}  // namespace

ProfileSource ProfileSource::load(const Settings& settings, const Machine& machine,
                                  const Log& log) {
  ProfileSource source{settings.profile.value_or(default_path(settings, machine)), "not used", {}};
  if (source.path.empty()) return source;
  LogLevel level = LogLevel::info;
  try {
    if (std::optional<std::string> text = read_text_file(source.path)) {
      source.profile = Profile(std::move(*text), machine);
      const bool is_current = source.profile.generator_version() == kGeneratorVersion;
      source.status =
          concat("loaded, ", source.profile.size(), " choices",
                 is_current ? "" : "; another release made it, so tuning again may pay");
    } else {
      source.status = "not found";
      if (settings.profile) level = LogLevel::warning;
    }
  } catch (const std::runtime_error& error) {
    source.status = concat("ignored: ", error.what());
    level = LogLevel::warning;
  }
  log(level, "profile ", source.path, ": ", source.status);
  return source;
}

void save_profile_to(const std::string& path, const Profile& profile, const Machine& machine) {
  try {
    if (const auto old = read_text_file(path); old && !Profile::may_replace(*old)) {
      throw FileError("it holds something other than a profile of this format; remove it first");
    }
    replace_file(path, profile.text(machine), Durability::on_disk);
  } catch (const FileError& error) {
    throw FileError(concat("cannot save the profile to ", path, ": ", error.what()));
  }
}

}  // namespace jitsort
