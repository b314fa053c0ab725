// Something that can be run, and typed ways to call it.
//
// Each family and each operation is a struct. Its members are its parameters, 16 bits each, and its
// `Job` is what an entry takes beside the data and the count.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "kernels/model/key_order.hpp"

namespace jitsort {

// Any family's struct, as numbers.
struct Parameters {
  std::array<uint16_t, 4> values{};

  template <class Typed>
  static Parameters of(const Typed& typed) {
    Parameters result;
    if constexpr (!std::is_empty_v<Typed>) {
      static_assert(sizeof typed <= sizeof values &&
                    std::has_unique_object_representations_v<Typed>);
      std::memcpy(result.values.data(), &typed, sizeof typed);
    }
    return result;
  }

  template <class Typed>
  [[nodiscard]] Typed as() const {
    Typed typed;
    std::memcpy(static_cast<void*>(&typed), values.data(), sizeof typed);
    return typed;
  }

  bool operator==(const Parameters&) const = default;
};

// Returns 0, so that the dispatcher can jump to it.
using Entry = int (*)(void* data, size_t n, void* job);

// The place of a kernel of this family or operation among the parts of another.
template <class Kind>
struct Part {
  unsigned index;
};

template <class Kind>
class KernelOf;

// Generated code reads the first two fields.
struct Kernel {
  Entry entry = nullptr;
  const Kernel* const* parts = nullptr;  // the kernels that it calls; a stand-in has none
  uintptr_t alignment = 1;               // of the items
  uint32_t code_bytes = 0;               // if generated

  // For the C++ drivers.
  OrdinalMap ordinals{};
  uint16_t lanes = 0;
  Parameters parameters{};

  // The job of a kernel that sorts one array is the kernel itself.
  int sort(void* data, size_t n) const { return entry(data, n, const_cast<Kernel*>(this)); }

  template <class Kind>
  [[nodiscard]] KernelOf<Kind> part(Part<Kind> which) const {
    return KernelOf<Kind>(parts[which.index]);
  }
  template <class Kind>
  [[nodiscard]] KernelOf<Kind> part_if_any(Part<Kind> which) const {
    return KernelOf<Kind>(parts != nullptr ? parts[which.index] : nullptr);
  }
};

// A kernel of one family or operation, or none.
template <class Kind>
class KernelOf {
 public:
  KernelOf() = default;
  explicit KernelOf(const Kernel* kernel) : kernel_(kernel) {}

  explicit operator bool() const { return kernel_ != nullptr; }
  const Kernel& operator*() const { return *kernel_; }
  const Kernel* operator->() const { return kernel_; }
  [[nodiscard]] Kind parameters() const { return kernel_->parameters.template as<Kind>(); }

  void run(const void* data, size_t n, typename Kind::Job* job) const {
    kernel_->entry(const_cast<void*>(data), n, const_cast<void*>(static_cast<const void*>(job)));
  }

 private:
  const Kernel* kernel_ = nullptr;
};

// The entry for a C++ function of the form void(Data* data, size_t n, Job& job).
template <auto kFunction>
int entry_for(void* data, size_t n, void* job) {
  [&]<class Data, class Job>(void (*)(Data*, size_t, Job&)) {
    kFunction(static_cast<Data*>(data), n, *static_cast<Job*>(job));
  }(kFunction);
  return 0;
}

}  // namespace jitsort
