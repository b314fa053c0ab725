# A user's project that contains jitsort, through the lines that the manual gives for it.
cmake_minimum_required(VERSION 3.22)
project(parent C CXX)

add_executable(app ../../../examples/minimal.cpp)
add_executable(in_c ../../../examples/minimal.c)
include(${LINES_FROM_THE_MANUAL})
target_link_libraries(in_c PRIVATE jitsort::jitsort)

foreach(setting BUILD_SHARED_LIBS BUILD_TESTING CMAKE_CXX_STANDARD CMAKE_RUNTIME_OUTPUT_DIRECTORY
                CPACK_GENERATOR)
  if(DEFINED ${setting})
    message(FATAL_ERROR "jitsort has set ${setting} to '${${setting}}'")
  endif()
endforeach()
include(CTest)
