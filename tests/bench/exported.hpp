// One type's exported sort, compiled with `cc -O2` and loaded.
#pragma once

#include <dlfcn.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>

#include "runtime/cli/commands.hpp"
#include "tests/bench/sorters.hpp"

namespace jitsort::bench {

inline void* load_exported_sort(Type type) {
  std::string folder = std::filesystem::temp_directory_path() / "jitsort-bench-XXXXXX";
  if (mkdtemp(folder.data()) == nullptr) throw std::runtime_error("cannot make " + folder);
  const auto number = static_cast<jitsort_type>(type);
  const Info machine = info();
  jitsort_export_options options{};
  options.struct_size = sizeof options;
  options.name = "kept";
  options.folder = folder.c_str();
  options.types = &number;
  options.type_count = 1;
  options.orders = JITSORT_ORDERS_ASCENDING;
  options.levels = machine.isa;
  cli::check(jitsort_export(&options));
  const std::string build = "cd '" + folder + "' && cc -O2 -shared -fPIC -o kept.so *.c *.S";
  void* const library =
      std::system(build.c_str()) == 0 ? dlopen((folder + "/kept.so").c_str(), RTLD_NOW) : nullptr;
  std::filesystem::remove_all(folder);
  if (library == nullptr) throw std::runtime_error("cannot build the exported code");
  return dlsym(library, (std::string("kept_sort_") + name(type)).c_str());
}

template <class T>
Sorter<T> exported_sorter() {
  static const auto kept = reinterpret_cast<void (*)(T*, size_t)>(load_exported_sort(type_of<T>));
  constexpr auto kSort = [](T* data, size_t n) { kept(data, n); };
  return {"exported", sort_each<T, kSort>};
}

}  // namespace jitsort::bench
