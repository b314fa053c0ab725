# The last -mbranch-protection replaces all others, so ours is the builder's with bti added.
function(jitsort_add_branch_protection target)
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -dM -E -xc++ /dev/null
                  OUTPUT_VARIABLE default_macros ERROR_QUIET)
  set(compiler_default none)
  if(default_macros MATCHES __ARM_FEATURE_PAC_DEFAULT)
    set(compiler_default standard)
  endif()
  get_directory_property(inherited COMPILE_OPTIONS)
  foreach(config "${CMAKE_BUILD_TYPE}" ${CMAKE_CONFIGURATION_TYPES})
    string(TOUPPER "${config}" suffix)
    set(flags "${CMAKE_CXX_COMPILER_ARG1} ${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${suffix}} ${inherited}")
    set(protection ${compiler_default})
    if(flags MATCHES ".*-mbranch-protection=([a-z+-]+)")
      set(protection ${CMAKE_MATCH_1})
    endif()
    if(protection STREQUAL "none")
      set(protection bti)
    elseif(NOT protection MATCHES "standard|bti")
      string(APPEND protection +bti)
    endif()
    target_compile_options(${target} PUBLIC $<$<CONFIG:${config}>:-mbranch-protection=${protection}>)
  endforeach()
endfunction()

# gdb 15 heeds only a global descriptor, and another JIT could bind to an exported one. After the
# link, objcopy changes the table that debuggers read and leaves the loader's alone.
function(jitsort_show_descriptor_to_gdb target)
  add_custom_command(TARGET ${target} POST_BUILD
    COMMAND sh -c [["$@" || echo "objcopy failed, so gdb may not name generated kernels."]] sh
            "${CMAKE_OBJCOPY}" --globalize-symbol=__jit_debug_descriptor $<TARGET_FILE:${target}>
    VERBATIM)
endfunction()

# A layer of libjitsort. The tests link the layers directly, since the library exports only its C ABI.
function(jitsort_add_layer name kind)
  add_library(${name} ${kind} ${ARGN})
  set_target_properties(${name} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
  target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR})
  if(NOT JITSORT_SHARED)
    # The static library hides its symbols with objcopy, which needs plain ones in machine code.
    target_compile_options(${name} PRIVATE -fno-lto $<$<CXX_COMPILER_ID:GNU>:-fno-gnu-unique>)
  endif()
  # Some frames are larger than a guard page, and must not step over it.
  target_compile_options(${name} PUBLIC -fstack-clash-protection)
  # Landing pads in the C++ kernels as in generated ones, and hands off the platform register.
  if(JITSORT_BACKEND STREQUAL arm64)
    jitsort_add_branch_protection(${name})
    target_compile_options(${name} PUBLIC -ffixed-x18)
    # GCC assumes a guard of 64 KiB here, and a host's own stacks may have one page of 4 KiB.
    target_compile_options(${name} PUBLIC
      $<$<CXX_COMPILER_ID:GNU>:--param=stack-clash-protection-guard-size=12>)
  else()
    target_compile_options(${name} PUBLIC -fcf-protection)
  endif()
endfunction()
