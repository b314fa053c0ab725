# The interpreter names its own headers, since CMake finds those of a free-threaded one only from 3.30.
find_package(Python 3.11 QUIET COMPONENTS Interpreter)
if(Python_FOUND)
  execute_process(COMMAND ${Python_EXECUTABLE} -c [[
from sysconfig import get_config_var as value, get_path
print(get_path("include"), value("Py_GIL_DISABLED") or 0, value("EXT_SUFFIX"), sep=";", end="")]]
    OUTPUT_VARIABLE facts COMMAND_ERROR_IS_FATAL ANY)
  list(POP_FRONT facts headers is_free_threaded suffix)
endif()
if(NOT Python_FOUND OR NOT EXISTS ${headers}/Python.h)
  message(FATAL_ERROR "Python 3.11 or later, with its headers, was not found. "
                      "On Debian, install python3-dev.")
endif()

add_library(jitsort_python MODULE
  accumulator.cpp
  dlpack.cpp
  filters.cpp
  merging.cpp
  module.cpp
  packed_key.cpp
  partition.cpp
  plan.cpp
  positions.cpp
  records.cpp
  selection.cpp
  sifting.cpp
  sorting.cpp
  table.cpp
  tagged_words.cpp
  ties.cpp
  tuning.cpp
)
# The stable ABI and the buffer protocol: one wheel serves later Pythons, and NumPy 1 and 2.
# A free-threaded Python has no stable ABI.
if(NOT is_free_threaded)
  target_compile_definitions(jitsort_python PRIVATE Py_LIMITED_API=0x030B0000)
  set(suffix .abi3.so)
endif()
set_target_properties(jitsort_python PROPERTIES
  PREFIX "" OUTPUT_NAME _native SUFFIX ${suffix} CXX_VISIBILITY_PRESET hidden
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(jitsort_python PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(jitsort_python SYSTEM PRIVATE ${headers})
target_link_libraries(jitsort_python PRIVATE jitsort::jitsort)
# Another libjitsort in the process must not stand in for the one that the module carries.
target_link_options(jitsort_python PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:-z,nodelete)
if(NOT JITSORT_SHARED)
  jitsort_show_descriptor_to_gdb(jitsort_python)
endif()
