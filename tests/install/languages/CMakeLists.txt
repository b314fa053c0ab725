# A user's C project, which enables C++ at the place that ENABLE_CXX names, or nowhere.
cmake_minimum_required(VERSION 3.22)
project(languages C)

if(ENABLE_CXX STREQUAL before)
  enable_language(CXX)
endif()

if(SHARED_ASMJIT)
  # A static jitsort passes this on, and asmjit asks for a C++ standard too.
  add_library(asmjit::asmjit SHARED IMPORTED)
  set_target_properties(asmjit::asmjit PROPERTIES
    IMPORTED_LOCATION ${PROJECT_BINARY_DIR}/libasmjit.so INTERFACE_COMPILE_FEATURES cxx_std_11)
endif()
if(JITSORT_CHECKOUT)
  add_subdirectory(${JITSORT_CHECKOUT} jitsort)
else()
  find_package(jitsort REQUIRED)
endif()

add_executable(in_c ../../../examples/minimal.c)
target_link_libraries(in_c PRIVATE jitsort::jitsort)

if(ENABLE_CXX STREQUAL subdirectory)
  add_subdirectory(cpp)
elseif(NOT ENABLE_CXX STREQUAL nowhere)
  include(cpp/CMakeLists.txt)
endif()
