find_package(Python 3.11 QUIET COMPONENTS Interpreter Development.Module)
if(NOT Python_FOUND)
  message(FATAL_ERROR "Python 3.11 or later, with its headers, was not found. "
                      "On Debian, install python3-dev.")
endif()

# The stable ABI and the buffer protocol: one wheel serves later Pythons, and NumPy 1 and 2.
Python_add_library(jitsort_python MODULE module.cpp selection.cpp sorting.cpp tuning.cpp)
target_compile_definitions(jitsort_python PRIVATE Py_LIMITED_API=0x030B0000)
set_target_properties(jitsort_python PROPERTIES
  OUTPUT_NAME _native SUFFIX .abi3.so CXX_VISIBILITY_PRESET hidden UNITY_BUILD OFF
  LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_include_directories(jitsort_python PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(jitsort_python PRIVATE jitsort::jitsort)
# Another libjitsort in the process must not stand in for the one that the module carries.
target_link_options(jitsort_python PRIVATE
  LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map LINKER:-z,nodelete)
if(NOT JITSORT_SHARED)
  jitsort_show_descriptor_to_gdb(jitsort_python)
endif()
