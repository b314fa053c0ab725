// All that the library asks of the operating system. Each system defines it in a folder of its own.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace jitsort::os {

// ---- Memory. Lengths are rounded up to whole pages.

size_t page_bytes();

// Makes private, writable pages, or moves and resizes `pages`. Throws std::bad_alloc.
uint8_t* map_writable(uint8_t* pages, size_t old_bytes, size_t bytes);

struct CodePages {
  uint8_t* start;
  bool is_file;  // it had to move into a memory file
};
// Trades writing for executing. Throws Unsupported if the process may not, Shortage if it cannot
// just now, and std::bad_alloc; the pages are then as they were.
CodePages make_executable(uint8_t* pages, size_t bytes);

// Frees the memory, and keeps the addresses from being given out again.
void retire(uint8_t* pages, size_t bytes);
void unmap(uint8_t* pages, size_t bytes);

// Makes every thread of the process discard the instructions that it has fetched ahead. False if
// the system cannot.
bool synchronise_cores();

void prefer_huge_pages(std::byte* start, size_t bytes);

// ---- Files. Those that read and write throw FileError.

// Nothing if there is no such file. Refuses, without waiting, what is too large or no regular file.
std::optional<std::string> read_file(const std::string& path, size_t most_mib);

enum class Durability { cached, on_disk };
// Makes the folders too. A reader sees the old content or the new, never a part.
void replace_file(const std::string& path, std::string_view content, Durability durability);

// Lets processes take turns to update a file. Where that is impossible, or another holds on for
// seconds, it goes ahead without.
void update_in_turn(const std::string& path, const std::function<void()>& update);

bool file_exists(const std::string& path);
std::string absolute_path(std::string_view path);  // empty stays empty

// ---- The process and its CPUs.

// Empty if it is unset, and in a program with raised privileges.
std::string_view environment_variable(const char* name);
std::string user_cache_folder();  // empty if the user has none

size_t usable_cpus();
int64_t steady_nanoseconds();

struct CoreType {
  unsigned implementer = 0;
  unsigned part = 0;

  bool operator<(const CoreType& other) const {
    return std::pair(implementer, part) < std::pair(other.implementer, other.part);
  }
};
// These two are for AArch64 only.
bool has_neon();
std::vector<CoreType> core_types();  // in ascending order; empty if the system does not tell

// ---- The library's one lock. A fork waits for it.

struct LockResult {
  // This is the child of a fork that could not wait, and what the lock guards may be half changed.
  bool was_abandoned;
};
enum class IfBusy { wait, skip };
// Runs `body` under the lock, which this thread must not hold. The thread is not cancelled
// meanwhile, and its floating-point state and error number come back as they were.
void with_lock(void (*body)(void* context, LockResult), void* context, IfBusy if_busy);
bool holds_lock();

// ---- Debuggers and profilers. These need the lock.

struct NamedCode {
  std::string name;
  std::span<const uint8_t> bytes;
  std::span<const uint8_t> call_frame;  // DWARF instructions

  [[nodiscard]] uintptr_t address() const { return reinterpret_cast<uintptr_t>(bytes.data()); }
};

// Registers have their DWARF numbers.
struct UnwindRules {
  uint8_t stack_pointer;
  uint8_t return_address;
  uint8_t entry_depth;  // bytes that a call pushes
};

// For the kernels of one mapping, by address. That costs a few hundred bytes a kernel and, without
// a debugger, no system call.
void announce_to_debugger(std::span<const NamedCode> kernels, UnwindRules rules);

// A profiler keeps a list for each process, so a child must announce all code again.
int64_t process_id();
void announce_to_profiler(std::span<const NamedCode> kernels);  // throws FileError

}  // namespace jitsort::os
