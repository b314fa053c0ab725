// Scratch folders, and running the programs that the build makes.
#pragma once

#include <filesystem>
#include <string>

namespace jitsort::test {

class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] std::string path(const std::string& name) const { return root_ / name; }
  [[nodiscard]] std::string read(const std::string& name) const;
  std::string write(const std::string& name, const std::string& content) const;  // returns the path

 private:
  std::filesystem::path root_;
};

struct Outcome {
  int exit_code;
  std::string out;
  std::string err;
};

Outcome run_shell(const std::string& command);

// A command for one of the build's programs, under the emulator if there is one.
std::string program(const std::string& name);

}  // namespace jitsort::test
