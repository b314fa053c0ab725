#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include "kernels/model/text.hpp"
#include "kernels/os/linux/file_descriptor.hpp"
#include "kernels/os/os.hpp"

namespace jitsort::os {
namespace {

// Makes the folder. Links are followed, so that one keeps pointing at the file, even at one that is
// yet to be made.
std::filesystem::path prepared_target(const std::string& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  fs::path target = path;
  for (int hops = 0; hops < 40 && fs::is_symlink(target, error); ++hops) {
    target = target.parent_path() / fs::read_symlink(target, error);
  }
  error.clear();
  if (target.has_parent_path()) fs::create_directories(target.parent_path(), error);
  if (error) throw FileError(error.message());
  return target;
}

}  // namespace

std::optional<std::string> read_file(const std::string& path, size_t most_mib) {
  const FileDescriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK | O_NOCTTY));
  if (!file.is_open() && errno == ENOENT) return std::nullopt;
  struct stat status {};
  if (!file.is_open() || fstat(file.get(), &status) != 0) {
    const bool may_pass = errno_is_shortage();
    throw FileError(errno_text(), may_pass);
  }
  if (!S_ISREG(status.st_mode)) throw FileError("it is not a regular file");
  if (static_cast<size_t>(status.st_size) > most_mib << 20) {
    throw FileError(concat("it is larger than ", most_mib, " MiB"));
  }
  std::string text(status.st_size, '\0');
  size_t size = 0;
  while (size < text.size()) {
    const ssize_t count = read(file.get(), &text[size], text.size() - size);
    if (count < 0 && errno != EINTR) throw FileError(errno_text());
    if (count == 0) break;
    size += std::max<ssize_t>(count, 0);
  }
  text.resize(size);
  return text;
}

void replace_file(const std::string& path, std::string_view content, Durability durability) {
  const std::filesystem::path target = prepared_target(path);
  for (unsigned attempt = 0;; ++attempt) {
    const std::string draft = concat(target.native(), '.', getpid(), '.', attempt, ".tmp");
    const FileDescriptor file(open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (!file.is_open() && errno == EEXIST) continue;
    if (!file.is_open()) throw FileError(errno_text());
    if (struct stat old{}; stat(target.c_str(), &old) == 0) fchmod(file.get(), old.st_mode & 0777);
    if (file.write_all(content.data(), content.size()) &&
        (durability == Durability::cached || fsync(file.get()) == 0) &&
        std::rename(draft.c_str(), target.c_str()) == 0) {
      return;
    }
    const std::string cause = errno_text();
    unlink(draft.c_str());
    throw FileError(cause);
  }
}

// It locks the file's folder, since the file itself is replaced.
void update_in_turn(const std::string& path, const std::function<void()>& update) {
  constexpr int kLongestWaitMs = 5000;
  const FileDescriptor folder(open(prepared_target(path).replace_filename(".").c_str(),
                                   O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  for (int waited_ms = 0; waited_ms < kLongestWaitMs; ++waited_ms) {
    if (flock(folder.get(), LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) break;
    usleep(1000);
  }
  update();
}

bool file_exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

[[gnu::hot]] std::string absolute_path(std::string_view path) {
  if (path.empty() || path.starts_with('/')) return std::string(path);
  std::error_code failure;
  const std::filesystem::path whole = std::filesystem::absolute(path, failure);
  return failure ? std::string(path) : whole.string();
}

}  // namespace jitsort::os
