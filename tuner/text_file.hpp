// Whole small files.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "kernels/errors.hpp"
#include "kernels/file_descriptor.hpp"

namespace jitsort {

inline constexpr size_t kMaxTextFileBytes = 1 << 20;

// Nothing if there is no such file. ASCII text reads the same with a byte-order mark, as UTF-16,
// and with any line ends. Refuses, without waiting, what is too large or no regular file.
std::optional<std::string> read_text_file(const std::string& path);

enum class Durability { cached, on_disk };

// Makes the folders too. A reader sees the old content or the new, never a part.
void replace_file(const std::string& path, std::string_view content, Durability durability);

// Without a byte-order mark, in one byte a character, and with \n among its line ends.
std::string as_plain_text(std::string text);

// Lets processes take turns to update a file. It locks the file's folder, since the file itself is
// replaced. Where that is impossible, or another holds on for seconds, it goes ahead without.
class UpdateLock {
 public:
  explicit UpdateLock(const std::string& path);

 private:
  FileDescriptor folder_;
};

}  // namespace jitsort
