#include "runtime/config/profile_source.hpp"

#include "tuner/profile/text_file.hpp"

namespace jitsort {
namespace {

std::string default_path(const Settings& settings, const Machine& machine) {
  return settings.cache_folder.empty() ? "" : default_profile_path(settings.cache_folder, machine);
}

// A damaged profile is kept beside the new one: it may be someone's edit with one slip in it.
Profile profile_to_extend(const std::string& path, const Machine& machine) {
  const std::string text = read_text_file(path).value_or("");
  try {
    if (!trim(text).empty()) return {text, machine};
  } catch (const ForeignProfile& error) {
    throw FileError(concat(error.what(), "; remove it first, or name another file"));
  } catch (const ProfileError&) {
    os::replace_file(path + ".damaged", text, os::Durability::on_disk);
  }
  return {};
}

}  // namespace

ProfileSource ProfileSource::load(const Settings& settings, const Machine& machine,
                                  const Log& log) {
  ProfileLoader loader;
  while (true) {
    if (auto source = loader.advance(settings, machine, log)) return std::move(*source);
  }
}

std::optional<ProfileSource> ProfileLoader::advance(const Settings& settings,
                                                    const Machine& machine, const Log& log) {
  if (!reader_) path_ = settings.profile.value_or(default_path(settings, machine));
  ProfileSource source{path_, "not used", {}};
  if (source.path.empty()) return source;
  LogLevel level = LogLevel::info;
  try {
    if (reader_) {
      std::optional<Profile> profile = reader_->advance();
      if (!profile) return std::nullopt;
      reader_.reset();
      source.profile = std::move(*profile);
      const bool is_current = source.profile.generator_version() == kGeneratorVersion;
      source.status =
          concat("loaded, ", source.profile.size(), " choices",
                 is_current ? "" : "; another release made it, so tuning again may pay");
    } else if (std::optional<std::string> text = read_text_file(source.path)) {
      reader_.emplace(std::move(*text), machine);
      return std::nullopt;
    } else {
      source.status = "not found";
      if (settings.profile) level = LogLevel::warning;
    }
  } catch (const std::runtime_error& error) {
    const auto* const unreadable = dynamic_cast<const FileError*>(&error);
    source.is_worth_retrying = unreadable != nullptr && unreadable->may_pass;
    source.status = concat("ignored: ", error.what());
    level = LogLevel::warning;
  }
  log(level, "profile ", source.path, ": ", source.status);
  return source;
}

const Decision* find_saved(const std::vector<Decision>& saved, SizeRange slot, TuningEffort least,
                           std::optional<Situation> situation) {
  const auto found = std::find_if(saved.rbegin(), saved.rend(), [&](const Decision& decision) {
    return decision.sizes.covers(slot) && decision.kernel.sizes.covers(named_sizes(slot)) &&
           decision.effort >= least && decision.suits(situation);
  });
  return found == saved.rend() ? nullptr : &*found;
}

size_t save_decisions(const std::string& path, const std::vector<std::vector<Decision>>& decisions,
                      const Machine& machine) {
  try {
    size_t entries = 0;
    os::update_in_turn(path, [&] {
      Profile profile = profile_to_extend(path, machine);
      for (const std::vector<Decision>& of_one_problem : decisions) profile.update(of_one_problem);
      os::replace_file(path, profile.text(machine), os::Durability::on_disk);
      entries = profile.size();
    });
    return entries;
  } catch (const FileError& error) {
    throw FileError(concat("cannot save the profile to ", path, ": ", error.what()));
  }
}

}  // namespace jitsort
