# A user's project that has no C++ compiler to link with.
cmake_minimum_required(VERSION 3.22)
project(c_only C)
find_package(jitsort REQUIRED)
add_executable(in_c ../../../examples/minimal.c)
target_link_libraries(in_c PRIVATE jitsort::jitsort)
