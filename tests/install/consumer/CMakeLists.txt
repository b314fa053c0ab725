# A user's project, built against the installed library.
cmake_minimum_required(VERSION 3.22)
project(consumer C CXX)
find_package(jitsort 0.1 REQUIRED)
add_executable(in_c ../../../examples/minimal.c)
add_executable(in_cpp ../../../examples/minimal.cpp)
target_link_libraries(in_c PRIVATE jitsort::jitsort)
target_link_libraries(in_cpp PRIVATE jitsort::jitsort)
