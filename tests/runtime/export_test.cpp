// Exported code, compiled as a user would and then loaded.
#include <dlfcn.h>

#include <sstream>

#include "tests/runtime/api_fixture.hpp"
#include "tests/support/guarded_buffer.hpp"
#include "tests/support/process.hpp"

namespace jitsort::test {
namespace {

class Export : public Api {
 protected:
  struct Functions {
    void (*sort)(void* data, size_t n);
    int (*sort_rows)(void* data, size_t rows, size_t columns, size_t stride);
    int (*select_rows)(const void* data, size_t rows, size_t columns, size_t stride, size_t first,
                       size_t count, void* out);
  };

  void TearDown() override { unload(); }

  jitsort_status export_type(jitsort_type type) {
    options_.types = &type;
    options_.type_count = 1;
    const jitsort_status status = jitsort_export(&options_);
    options_.types = nullptr;
    return status;
  }

  [[nodiscard]] testing::AssertionResult compiles(const std::string& arguments) const {
    const Outcome built = run_shell(
        "cd " + out_ +
        " && " JITSORT_C_COMPILER " -std=c99 -Wall -Wextra -Wpedantic -Wconversion " +
        "-Wshadow -Wcast-qual -Werror -Wl,--fatal-warnings kept.c kept_kernels.S " + arguments);
    return built.exit_code == 0 ? testing::AssertionSuccess()
                                : testing::AssertionFailure() << built.err;
  }

  testing::AssertionResult loads(jitsort_type type, const std::string& flags = "-O2") {
    unload();
    if (export_type(type) != JITSORT_OK) return testing::AssertionFailure() << jitsort_last_error();
    if (auto built = compiles(flags + " -shared -fPIC -Wl,-z,defs,-z,text -o kept.so"); !built)
      return built;
    library_ = dlopen((out_ + "/kept.so").c_str(), RTLD_NOW);
    return library_ != nullptr ? testing::AssertionSuccess()
                               : testing::AssertionFailure() << dlerror();
  }

  [[nodiscard]] Functions functions_of(jitsort_type type, bool descending) const {
    Functions found{};
    const auto look_up = [&]<class Pointer>(Pointer& pointer, const std::string& what) {
      const std::string symbol =
          "kept_" + what + '_' + jitsort_type_name(type) + (descending ? "_descending" : "");
      pointer = reinterpret_cast<Pointer>(dlsym(library_, symbol.c_str()));
      if (pointer == nullptr) throw std::runtime_error(symbol + " is missing");
    };
    look_up(found.sort, "sort");
    look_up(found.sort_rows, "sort_rows");
    look_up(found.select_rows, "select_rows");
    return found;
  }

  // Every size to `every_to`, and then some, with the patterns in turn.
  void expect_sorts(jitsort_type type, bool descending, size_t every_to) const {
    const Functions kept = functions_of(type, descending);
    for (size_t n = 0, turn = type; n < 6000; n += n < every_to ? 1 : 1 + n / 6) {
      for (int i = 0; i < 3; ++i, ++turn) {
        ASSERT_TRUE(
            Case(type, descending, n, Keys(turn % kKeysCount), turn).is_sorted_by(kept.sort));
      }
    }
  }

  const ScratchFolder folder_;
  const std::string out_ = folder_.path("out");
  jitsort_export_options options_ = [&] {
    jitsort_export_options options{};
    options.struct_size = sizeof options;
    options.name = "kept";
    options.folder = out_.c_str();
    options.sizes = "2-40";
    return options;
  }();

 private:
  void unload() {
    if (library_ != nullptr) dlclose(std::exchange(library_, nullptr));
  }

  void* library_ = nullptr;
};

class ExportOfType : public Export, public testing::WithParamInterface<jitsort_type> {};

TEST_P(ExportOfType, ExportedCodeSortsAndSelectsAtAnySize) {
  const jitsort_type type = GetParam();
  const size_t bytes = item_bytes(type);
  options_.rows = "3,9";
  options_.select = "9:4,16:0-3";
  ASSERT_TRUE(loads(type));
  for (const bool descending : {false, true}) {
    expect_sorts(type, descending, 70);
    const Functions kept = functions_of(type, descending);
    uint64_t turn = 0;
    for (const auto& [columns, first, count] : {std::array<size_t, 3>{1, 0, 1},
                                                {3, 0, 3},
                                                {9, 4, 1},
                                                {9, 3, 1},
                                                {16, 0, 4},
                                                {300, 290, 10}}) {
      for (const auto& [rows, gap] : {std::pair<size_t, size_t>{1, 0}, {37, 0}, {64, 2}}) {
        const size_t n = columns;
        const size_t height = rows;
        const size_t stride = n + gap;
        const size_t extent = (rows - 1) * stride + n;
        Arrangement matrix(type, descending, extent);
        std::vector<Case> cases;
        std::vector<std::byte> input(extent * bytes);
        for (size_t row = 0; row < rows; ++row, ++turn) {
          matrix.add(row * stride, n, 1, Keys(turn % kKeysCount), turn);
          cases.emplace_back(type, descending, n, Keys(turn % kKeysCount), turn);
          std::ranges::copy(cases.back().input(), &input[row * stride * bytes]);
        }
        ASSERT_TRUE(matrix.is_sorted_by(
            [&](void* data) { EXPECT_EQ(kept.sort_rows(data, height, n, stride), 0); }));

        const GuardedCopy data(input);
        const GuardedCopy out(std::vector<std::byte>(rows * count * bytes));
        ASSERT_EQ(kept.select_rows(data.data(), rows, n, stride, first, count, out.data()), 0);
        ASSERT_EQ(data.as<std::byte>(), input);
        for (size_t row = 0; row < rows; ++row)
          ASSERT_TRUE(cases[row].has_ranks(out.data() + row * count * bytes, first, count));
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Native, ExportOfType, testing::Range<jitsort_type>(0, JITSORT_U8),
                         name_of_type);

TEST_F(Export, TheDefaultSizesSort) {
  options_.sizes = nullptr;
  options_.orders = JITSORT_ORDERS_ASCENDING;
  for (const jitsort_type type : {JITSORT_F64, JITSORT_KV64}) {
    ASSERT_TRUE(loads(type, ""));
    expect_sorts(type, false, 270);
  }
}

TEST_F(Export, LowerLevelsAndOtherArchitecturesSort) {
  options_.orders = JITSORT_ORDERS_DESCENDING;
  for (const char* level : {"scalar", "portable"}) {
    options_.levels = level;
    ASSERT_TRUE(loads(JITSORT_KVF32));
    expect_sorts(JITSORT_KVF32, true, 40);
    EXPECT_THAT(folder_.read("out/kept_kernels.S"),
                testing::Not(testing::ContainsRegex("avx|neon")));
  }
  options_.levels = nullptr;
  ASSERT_TRUE(loads(JITSORT_F16, "-O2 -U__ELF__ -Wa,--noexecstack"));
  expect_sorts(JITSORT_F16, true, 40);
  EXPECT_EQ(folder_.read("out/kept.so").find("_scalar_network_"), std::string::npos);
}

TEST_F(Export, HeapsortFinishesWhereSplitsRunOut) {
  ASSERT_TRUE(loads(JITSORT_KVI64, "-O2 '-D__builtin_clzll(n)=63'"));
  expect_sorts(JITSORT_KVI64, false, 0);
}

TEST_F(Export, BadShapesAreRefusedWithNothingWritten) {
  ASSERT_TRUE(loads(JITSORT_I32, ""));
  const Functions kept = functions_of(JITSORT_I32, false);
  std::array data{4, 3, 2, 1};
  std::array out{0, 0, 0, 0};
  EXPECT_EQ(kept.sort_rows(data.data(), 2, 2, 1), 1);
  EXPECT_EQ(kept.select_rows(data.data(), 2, 2, 1, 0, 1, out.data()), 1);
  EXPECT_EQ(kept.select_rows(data.data(), 2, 2, 2, 1, SIZE_MAX, out.data()), 1);
  EXPECT_EQ(kept.select_rows(data.data(), 1, SIZE_MAX / 8, SIZE_MAX / 8, 3, 0, out.data()), 0);
  EXPECT_EQ(kept.sort_rows(nullptr, 0, 5, 5), 0);
  EXPECT_THAT(data, testing::ElementsAre(4, 3, 2, 1));
  EXPECT_THAT(out, testing::Each(0));
}

TEST_F(Export, ItTakesSavedAndCurrentChoicesAndTunesNothing) {
  configure({.profile = folder_.path("profile")});
  const std::string saved = choice(Type::u32, 7).kernel;
  save_profile();
  const std::string edited = "sort.u32.asc.7.scalar.network.BN-P.6Cm";
  std::string text = folder_.read("profile");
  folder_.write("profile", text.replace(text.find(saved), saved.size(), edited));
  forget_choices();
  const std::string forced = "sort.u32.asc.15.scalar.network.BN-R.2CPp";
  force(forced);
  ASSERT_TRUE(loads(JITSORT_U32));
  expect_sorts(JITSORT_U32, false, 40);
  for (const std::string& name : {edited, forced}) {
    EXPECT_THAT(folder_.read("out/kept_kernels.S"), testing::HasSubstr(name));
    EXPECT_NE(folder_.read("out/kept.so").find(dump(name, DumpFormat::bytes)), std::string::npos);
  }
  EXPECT_STREQ(choice(Type::u32, 20).origin, "quick");
}

// That covers the levels that this CPU cannot run.
TEST_F(Export, EveryKernelAssemblesToTheBytesThatTheLibraryRuns) {
  options_.rows = "5";
  options_.select = "5:2";
  ASSERT_TRUE(loads(JITSORT_KVF64, ""));
  const std::string binary = folder_.read("out/kept.so");
  const std::string source = folder_.read("out/kept_kernels.S");
  std::istringstream lines(source);
  std::string names;
  for (std::string line; std::getline(lines, line);) {
    if (!line.starts_with("/* ") || line.find(".kvf64.") == std::string::npos) continue;
    EXPECT_NE(binary.find(dump(line.substr(3), DumpFormat::bytes)), std::string::npos) << line;
    names += line;
  }
  for (const char* piece : {" sort.", " rows.", " select.", " part.", ".scalar.", ".desc."})
    EXPECT_THAT(names, testing::HasSubstr(piece));
  EXPECT_THAT(names, testing::ContainsRegex("avx512.*avx2|neon"));
  EXPECT_THAT(source, testing::HasSubstr("/* comparator 1: items 0 and"));
}

TEST_F(Export, AStaticProgramUnwindsFromAFaultInAKernel) {
  force("sort.kv64.asc.16.scalar.network.Best.4Cm");
  ASSERT_EQ(export_type(JITSORT_KV64), JITSORT_OK);
  ASSERT_TRUE(
      compiles("-I. -O2 -static " JITSORT_SOURCE_DIR "/tests/runtime/unwind_export.c -o p"));
  EXPECT_EQ(run_shell(JITSORT_EMULATOR " " + out_ + "/p").out, "reached the caller\n");

  const Outcome notes = run_shell("cd " + out_ + " && " JITSORT_C_COMPILER " -c kept_kernels.S" +
                                  " && readelf -nSW kept_kernels.o");
  EXPECT_THAT(notes.out, testing::ContainsRegex("feature: (IBT, SHSTK|BTI)"));
  EXPECT_THAT(notes.out, testing::ContainsRegex("\\.note\\.GNU-stack +PROGBITS[ 0-9a-f]+\n"));
}

TEST_F(Export, ListsReadAsPeopleTypeThem) {
  options_.sizes = "2-5,9";
  options_.select = "4:0-1";
  ASSERT_EQ(export_type(JITSORT_U16), JITSORT_OK);
  const std::string clean = folder_.read("out/kept.c");
  options_.sizes = " 9, 0 - 4,,3-5,\r\n";
  options_.select = "4 : 0-1, 4:0-1";
  ASSERT_EQ(export_type(JITSORT_U16), JITSORT_OK);
  EXPECT_EQ(folder_.read("out/kept.c"), clean);
}

TEST_F(Export, BadRequestsNameTheCauseAndWriteNothing) {
  using Options = jitsort_export_options;
  const Options good = options_;
  for (const auto& [field, text, cause] :
       std::initializer_list<std::tuple<const char * Options::*, const char*, const char*>>{
           {&Options::name, nullptr, "name"},
           {&Options::name, "../up", "must start with a letter"},
           {&Options::name, "my-sort", "letters, digits and underscores"},
           {&Options::sizes, "2-1025", "a size from 0 to 1024"},
           {&Options::sizes, "2-99999999999999999999999", "a size from 0 to 1024"},
           {&Options::sizes, "-3", "found '-3'"},
           {&Options::sizes, "9-3", "runs backwards"},
           {&Options::rows, "49", "a row length from 0 to 48"},
           {&Options::select, "9", "as in 9:4"},
           {&Options::select, "9:9", "a rank from 0 to 8"},
           {&Options::levels, "sse", "choose from"},
           {&Options::levels, "avx2,neon", "another architecture"}}) {
    options_ = good;
    options_.*field = text;
    EXPECT_NE(export_type(JITSORT_U32), JITSORT_OK) << cause;
    EXPECT_THAT(jitsort_last_error(), testing::HasSubstr(cause));
  }
  options_ = good;
  EXPECT_EQ(export_type(JITSORT_U128), JITSORT_ERROR_UNSUPPORTED);
  EXPECT_EQ(jitsort_export(&good), JITSORT_ERROR_ARGUMENT);
  EXPECT_EQ(jitsort_export(nullptr), JITSORT_ERROR_ARGUMENT);
  EXPECT_FALSE(std::filesystem::exists(out_));
}

TEST_F(Export, SomeoneElsesFileIsKept) {
  std::filesystem::create_directory(out_);
  folder_.write("out/kept.c", "int main(void) {}\n");
  EXPECT_EQ(export_type(JITSORT_U32), JITSORT_ERROR_IO);
  EXPECT_THAT(jitsort_last_error(), testing::HasSubstr("kept.c: it exists"));
  EXPECT_EQ(folder_.read("out/kept.c"), "int main(void) {}\n");
  EXPECT_FALSE(std::filesystem::exists(out_ + "/kept.h"));

  const std::string under_a_file = out_ + "/kept.c/deeper";
  options_.folder = under_a_file.c_str();
  EXPECT_EQ(export_type(JITSORT_U32), JITSORT_ERROR_IO);
  EXPECT_THAT(jitsort_last_error(), testing::HasSubstr("cannot write " + under_a_file));
}

}  // namespace
}  // namespace jitsort::test
