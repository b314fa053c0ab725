// Whole small text files, as people save them.
#pragma once

#include <algorithm>
#include <optional>
#include <string>

#include "kernels/os/os.hpp"

namespace jitsort {

inline constexpr size_t kMaxTextFileMib = 1;

// Without a byte-order mark, in one byte a character, and with \n among its line ends.
inline std::string as_plain_text(std::string text) {
  if (text.starts_with("\xef\xbb\xbf")) text.erase(0, 3);
  if (text.starts_with("\xff\xfe") || text.starts_with("\xfe\xff")) {
    text.erase(0, 2);
    std::erase(text, '\0');
  }
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  return text;
}

// Nothing if there is no such file. Throws FileError.
inline std::optional<std::string> read_text_file(const std::string& path) {
  std::optional<std::string> text = os::read_file(path, kMaxTextFileMib);
  return text ? std::optional(as_plain_text(std::move(*text))) : std::nullopt;
}

}  // namespace jitsort
