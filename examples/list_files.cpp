// Sorts a real table by three columns. The rows are the files under a folder. They are ordered by
// extension, with the files that have none last, then from large to small, and then by path.
#include <filesystem>
#include <iomanip>
#include <iostream>
#include <jitsort/jitsort.hpp>

namespace fs = std::filesystem;

namespace {

struct Files {
  std::vector<std::string> extensions;
  std::vector<uint8_t> has_extension;  // a bit for each row
  std::vector<uintmax_t> sizes;
  std::vector<std::string> paths;
};

Files files_under(const fs::path& folder) {
  Files files;
  for (const fs::directory_entry& entry :
       fs::recursive_directory_iterator(folder, fs::directory_options::skip_permission_denied)) {
    if (entry.is_symlink() || !entry.is_regular_file()) continue;
    const size_t row = files.paths.size();
    files.has_extension.resize(row / 8 + 1);
    if (entry.path().has_extension()) files.has_extension.back() |= 1 << row % 8;
    files.extensions.push_back(entry.path().extension().string());
    files.sizes.push_back(entry.file_size());
    files.paths.push_back(entry.path().lexically_relative(folder).string());
  }
  return files;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: list_files FOLDER\n";
    return 2;
  }
  try {
    const Files files = files_under(argv[1]);
    jitsort::KeyTable table;
    table
        .add(files.extensions,
             {jitsort::Order::ascending, jitsort::Placement::at_end, files.has_extension.data()})
        .add(files.sizes, jitsort::Order::descending)
        .add(files.paths);
    for (const size_t row : table.argsort())
      std::cout << std::setw(12) << files.sizes[row] << "  " << files.paths[row] << '\n';
  } catch (const std::exception& error) {
    std::cerr << "list_files: " << error.what() << '\n';
    return 1;
  }
}
