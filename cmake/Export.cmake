# jitsort_export(<name> TYPES <type>... [SIZES <range>...] [ORDER asc|desc] [ISA <level>...]
#                [ROWS <range>...] [SELECT <length:ranks>...] [PROFILE <file>])
#
# Makes a static library <name> from `jitsort export`. A target that links it can include <name>.h.
# A macro, because languages cannot be enabled inside a function.
macro(jitsort_export)
  enable_language(C ASM)
  _jitsort_add_export(${ARGV})
endmacro()

function(_jitsort_add_export name)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "ORDER;PROFILE" "TYPES;SIZES;ISA;ROWS;SELECT")
  if(given_UNPARSED_ARGUMENTS OR NOT given_TYPES)
    message(FATAL_ERROR "jitsort_export(${name}) takes TYPES, and optionally SIZES, ORDER, ISA, "
                        "ROWS, SELECT and PROFILE. It was given: ${ARGN}")
  endif()
  if(NOT TARGET jitsort::cli)
    message(FATAL_ERROR "jitsort_export needs the jitsort command. Set JITSORT_BUILD_CLI to ON.")
  endif()
  if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
    message(FATAL_ERROR "jitsort_export runs the target's jitsort command. Set "
                        "CMAKE_CROSSCOMPILING_EMULATOR, or export on the target and keep the files.")
  endif()

  list(JOIN given_TYPES "," types)
  set(options --type ${types})
  foreach(keyword SIZES ORDER ISA ROWS SELECT)
    if(DEFINED given_${keyword})
      string(TOLOWER ${keyword} flag)
      list(JOIN given_${keyword} "," value)
      list(APPEND options --${flag} ${value})
    endif()
  endforeach()
  # Without one, rules choose, so that the build does not depend on who runs it.
  set(profile "")
  if(given_PROFILE)
    cmake_path(ABSOLUTE_PATH given_PROFILE OUTPUT_VARIABLE profile)
  endif()
  set(emulator "")
  if(CMAKE_CROSSCOMPILING)
    set(emulator ${CMAKE_CROSSCOMPILING_EMULATOR})
  endif()

  set(folder ${CMAKE_CURRENT_BINARY_DIR}/${name}_export)
  set(files ${folder}/${name}.h ${folder}/${name}.c ${folder}/${name}_kernels.S)
  add_custom_command(OUTPUT ${files}
    COMMAND ${emulator} $<TARGET_FILE:jitsort::cli> export --name ${name} --out ${folder}
            ${options} --profile "${profile}"
    DEPENDS $<TARGET_FILE:jitsort::cli> ${profile}
    COMMENT "Exporting ${name}" VERBATIM)
  add_library(${name} STATIC ${files})
  target_include_directories(${name} PUBLIC ${folder})
  set_target_properties(${name} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  target_compile_options(${name} PRIVATE $<$<AND:$<CONFIG:>,$<COMPILE_LANGUAGE:C>>:-O2>)
endfunction()
