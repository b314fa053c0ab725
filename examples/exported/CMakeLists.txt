cmake_minimum_required(VERSION 3.22)
project(exported C)

find_package(jitsort REQUIRED)
jitsort_export(kept TYPES i32 f32 SIZES 2-100 SELECT 3:1)

# The program links the exported code alone, and runs where jitsort is not installed.
add_executable(exported main.c)
target_link_libraries(exported PRIVATE kept)
