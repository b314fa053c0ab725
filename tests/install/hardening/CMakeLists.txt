# One layer with the library's flags, which shows what they come to without a build of the library.
cmake_minimum_required(VERSION 3.22)
project(hardening CXX)

add_compile_options(${PARENT_OPTIONS})
set(JITSORT_BACKEND arm64)
include(../../../cmake/Internals.cmake)
jitsort_add_layer(layer STATIC layer.cpp)
target_compile_definitions(layer PRIVATE EXPECTED_SIGNING=${EXPECTED_SIGNING})
