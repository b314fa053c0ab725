#include "tuner/profile/profile.hpp"

#include <gmock/gmock.h>
#include <sys/stat.h>

#include <regex>

#include "kernels/catalog/catalog.hpp"
#include "tests/support/process.hpp"
#include "tuner/profile/text_file.hpp"

namespace jitsort::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

Machine machine() { return {"Example CPU (family 1 model 2)", "cmov avx2", Isa::avx2}; }

std::string fixture() {
  return read_text_file(JITSORT_SOURCE_DIR "/tests/tuner/fixtures/format-1.profile").value();
}

std::string fixture_with(const char* pattern, const char* replacement) {
  return std::regex_replace(fixture(), std::regex(pattern), replacement);
}

std::string with_todays_header(const std::string& text) {
  return std::regex_replace(text, std::regex("profile \\d\ngenerator \\d"),
                            concat("profile 2\ngenerator ", kGeneratorVersion));
}

std::vector<std::string> u32_choices(const Profile& profile) {
  std::vector<std::string> choices;
  for (const Decision& decision :
       profile.decisions({&Sort::kOperation, Item::u32, Direction::ascending}, Isa::avx2)) {
    choices.push_back(decision.sizes.name() + ' ' + decision.kernel.name());
  }
  return choices;
}

TEST(Profile, Format1OpensWholeAndItsEntriesAreWrittenBackUnchanged) {
  const Profile profile(fixture(), machine());
  EXPECT_EQ(profile.size(), 4);
  EXPECT_THAT(u32_choices(profile),
              ElementsAre("2 sort.u32.asc.2.scalar.network.Best.4Cm",
                          "9 sort.u32.asc.9-16.avx2.bitonic.v256.r2",
                          "257-320 sort.u32.asc.257-320.avx2.blocks.v256.r16"));
  const Decision pair =
      profile.decisions({&Sort::kOperation, Item::kv64, Direction::descending}, Isa::avx2).at(0);
  EXPECT_EQ(pair.effort, TuningEffort::quick);
  EXPECT_EQ(pair.ns, 10.6);
  EXPECT_EQ(pair.situation, Situation::at_rest);
  EXPECT_EQ(profile.text(machine()), with_todays_header(fixture()));
}

TEST(Profile, Format2OpensWholeAndIsWrittenBackUnchanged) {
  const std::string text =
      read_text_file(JITSORT_SOURCE_DIR "/tests/tuner/fixtures/format-2.profile").value();
  const std::vector<Decision> decisions =
      Profile(text, machine())
          .decisions({&Sort::kOperation, Item::u32, Direction::ascending}, Isa::avx2);
  std::vector<Situation> situations;
  std::ranges::transform(decisions, std::back_inserter(situations), &Decision::situation);
  using enum Situation;
  EXPECT_THAT(situations, ElementsAre(at_rest, both, just_written, at_rest));
  Profile rewritten;
  rewritten.update(decisions);
  EXPECT_EQ(rewritten.text(machine()), with_todays_header(text));
}

TEST(Profile, OneNamedAfterASingleTypeOfCoreStillOpens) {
  const ScratchFolder folder;
  Machine mixed = machine();
  mixed.cpu = "Big and little";
  mixed.other_cpu_names = {"Little", machine().cpu};
  const auto default_name = [&] {
    return std::filesystem::path(default_profile_path(folder.path(""), mixed)).filename().string();
  };
  EXPECT_EQ(default_name(), "big-and-little-avx2.profile");
  folder.write("example-cpu-family-1-model-2-avx2.profile", fixture());
  EXPECT_EQ(default_name(), "example-cpu-family-1-model-2-avx2.profile");
  EXPECT_EQ(Profile(fixture(), mixed).size(), 4);
}

TEST(Profile, ReadsAsEditorsSaveIt) {
  std::string utf16 = "\xff\xfe";
  for (const char c : fixture_with("\n", "\r\n")) utf16 += {c, '\0'};
  const ScratchFolder folder;
  for (const std::string& text :
       {"\xef\xbb\xbf" + fixture(), utf16, fixture_with("\n", "\r\n"), fixture_with("\n", "\r"),
        fixture_with("\n", " \n\n# note\n  "), fixture_with(" sort", "\t sort"),
        fixture_with("end\n", "END"), fixture_with("generator 1", "generator 7")}) {
    const Profile profile(read_text_file(folder.write("p", text)).value(), machine());
    EXPECT_EQ(u32_choices(profile), u32_choices(Profile(fixture(), machine()))) << text;
  }
}

TEST(Profile, EveryTruncationIsRefused) {
  const std::string whole = fixture();
  for (size_t size = 0; size < whole.size() - 1; ++size) {
    EXPECT_THROW(Profile(whole.substr(0, size), machine()), ProfileError) << size;
  }
}

TEST(Profile, OneThatDoesNotFitIsRefusedWithTheCause) {
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"\n", "empty"},
           {"hello", "not a jitsort profile"},
           {fixture_with("profile 1", "profile 3"), "its format is 3"},
           {fixture_with("profile 1", "profile 0"), "its format is 0"},
           {fixture_with("5.40", "5.40 warm"), "line 7: unknown situation 'warm'"},
           {fixture_with("model 2", "model 3"), "tuned for cpu"},
           {fixture_with("cmov avx2", "cmov"), "tuned for features"},
           {fixture_with("level avx2", "level scalar"), "tuned for level"},
           {fixture_with("thorough", "fast"), "line 7: unknown effort 'fast'"},
           {fixture_with("5.40", "nan"), "line 7: expected a number"},
           {fixture_with("\n9 ", "\nnine "), "line 7: expected sizes"},
           {fixture() + fixture(), "after 'end'"}}) {
    EXPECT_THAT([&content = text] { Profile(content, machine()); },
                ThrowsMessage<ProfileError>(HasSubstr(cause)));
  }
}

TEST(Profile, SkipsAKernelThatIsGoneOrCannotServe) {
  for (const char* unusable :
       {"sort.u32.asc.9-16.avx2.retired.v256", "sort.u32.asc.9-16.avx512.bitonic.v256.r2",
        "sort.u32.asc.10-16.avx2.bitonic.v256.r2", "sort.f32.asc.9-16.avx2.bitonic.v256.r2",
        "part.u32.asc.avx2.scan.v256"}) {
    const Profile profile(fixture_with("sort.u32.asc.9-16[^ ]*", unusable), machine());
    EXPECT_THAT(u32_choices(profile), ElementsAre(HasSubstr("2 sort"), HasSubstr("257-320 sort")))
        << unusable;
  }
}

TEST(Profile, AnUpdateReplacesOnlyItsOwnSizes) {
  Profile profile(fixture_with("\nend", "\n# mine\n5 sort.f16.asc.5.avx2.later quick 1\nend"),
                  machine());
  const KernelSpec kernel = parse_kernel_name("sort.u32.asc.9.scalar.network.Best.6Cm");
  profile.update(std::array{Decision{kernel, {9, 9}, TuningEffort::quick, 7}});
  const std::string text = profile.text(machine());
  EXPECT_THAT(
      text, testing::AllOf(HasSubstr("\n9 " + kernel.name() + " quick 7.00\n"), HasSubstr("# mine"),
                           HasSubstr("f16"), testing::Not(HasSubstr("9-16"))));
  EXPECT_EQ(profile.size(), 5);
  EXPECT_EQ(Profile(text, machine()).size(), 5);
}

TEST(TextFile, RefusesWhatWouldBlockOrNeverEnd) {
  const ScratchFolder folder;
  ASSERT_EQ(mkfifo(folder.path("pipe").c_str(), 0600), 0);
  for (const std::string& path : {folder.path("pipe"), folder.path(""), std::string("/dev/zero")}) {
    EXPECT_THAT([&] { read_text_file(path); }, ThrowsMessage<FileError>(HasSubstr("regular file")));
  }
  const std::string large = folder.write("large", std::string((kMaxTextFileMib << 20) + 1, '\n'));
  EXPECT_THAT([&] { read_text_file(large); }, ThrowsMessage<FileError>(HasSubstr("1 MiB")));
  EXPECT_EQ(read_text_file(folder.path("absent")), std::nullopt);
}

TEST(TextFile, ReplacingKeepsALinkAndLeavesNoDraft) {
  const ScratchFolder folder;
  std::filesystem::create_symlink("a/b/file", folder.path("link"));
  os::replace_file(folder.path("link"), "old", os::Durability::on_disk);
  chmod(folder.path("link").c_str(), 0600);
  os::replace_file(folder.path("link"), "new", os::Durability::on_disk);
  EXPECT_EQ(folder.read("a/b/file"), "new");
  EXPECT_EQ(std::filesystem::status(folder.path("link")).permissions(),
            std::filesystem::perms{0600});
  EXPECT_THROW(os::replace_file(folder.path("a/b"), "x", os::Durability::cached), FileError);
  const std::filesystem::recursive_directory_iterator entries(folder.path("a"));
  EXPECT_EQ(std::distance(begin(entries), end(entries)), 2);
}

}  // namespace
}  // namespace jitsort::test
