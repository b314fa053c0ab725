#pragma once

#include <unistd.h>

#include <cerrno>
#include <cstddef>
#include <string>
#include <system_error>

namespace jitsort::os {

inline std::string errno_text() { return std::generic_category().message(errno); }

inline bool errno_is_shortage() {
  return errno == EMFILE || errno == ENFILE || errno == ENOSPC || errno == EAGAIN ||
         errno == ENOMEM;
}

class FileDescriptor {
 public:
  explicit FileDescriptor(int descriptor) : descriptor_(descriptor) {}
  FileDescriptor(const FileDescriptor&) = delete;
  FileDescriptor& operator=(const FileDescriptor&) = delete;
  ~FileDescriptor() {
    const int error = errno;
    if (is_open()) close(descriptor_);
    errno = error;
  }

  [[nodiscard]] bool is_open() const { return descriptor_ >= 0; }
  [[nodiscard]] int get() const { return descriptor_; }

  bool write_all(const void* data, size_t size) const {
    for (const char* next = static_cast<const char*>(data); size != 0;) {
      const ssize_t written = write(descriptor_, next, size);
      if (written < 0 && errno == EINTR) continue;
      if (written <= 0) return false;
      next += written;
      size -= static_cast<size_t>(written);
    }
    return true;
  }

 private:
  int descriptor_;
};

}  // namespace jitsort::os
