jitsort_add_layer(jitsort_starters OBJECT starter_set.cpp)
target_link_libraries(jitsort_starters PUBLIC jitsort_kernels)
set_target_properties(jitsort_starters PROPERTIES UNITY_BUILD OFF)

if(NOT JITSORT_STARTERS OR (CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR))
  message(STATUS "jitsort: this build goes without starter kernels, so first calls will tune")
  target_sources(jitsort_starters PRIVATE empty_tables.cpp)
  return()
endif()

add_executable(jitsort_starter_generator EXCLUDE_FROM_ALL generator.cpp plan.cpp)
target_link_libraries(jitsort_starter_generator PRIVATE jitsort_kernels)
set_target_properties(jitsort_starter_generator PROPERTIES UNITY_BUILD ON
  RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
# It runs for a second, and takes longer than that to optimise.
target_compile_options(jitsort_starter_generator PRIVATE -O0)

set(tables ${CMAKE_CURRENT_BINARY_DIR}/starter_tables.cpp)
add_custom_command(OUTPUT ${tables}
  COMMAND jitsort_starter_generator ${tables}
  DEPENDS jitsort_starter_generator
  COMMENT "Generating the starter kernels" VERBATIM)
target_sources(jitsort_starters PRIVATE ${tables})
# One very long asm statement, whose symbols link-time optimisation would overlook.
set_source_files_properties(${tables} PROPERTIES COMPILE_OPTIONS "-w;-fno-lto")
