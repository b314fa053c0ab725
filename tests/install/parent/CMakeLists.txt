# A user's C project that contains jitsort, through the lines that the manual gives for it.
cmake_minimum_required(VERSION 3.22)
project(parent C)

add_executable(app ../../../examples/minimal.c)
include(${LINES_FROM_THE_MANUAL})
add_subdirectory(../languages/cpp cpp)

foreach(setting BUILD_SHARED_LIBS BUILD_TESTING CMAKE_CXX_STANDARD CMAKE_RUNTIME_OUTPUT_DIRECTORY
                CPACK_GENERATOR)
  if(DEFINED ${setting})
    message(FATAL_ERROR "jitsort has set ${setting} to '${${setting}}'")
  endif()
endforeach()
include(CTest)
