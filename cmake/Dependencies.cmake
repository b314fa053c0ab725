# Finds a package, or stops with what to install.
macro(jitsort_require package debian_package way_out)
  find_package(${package} CONFIG QUIET)
  if(NOT ${package}_FOUND)
    message(FATAL_ERROR "${package} was not found. On Debian, install ${debian_package}. ${way_out}")
  endif()
endmacro()

find_package(Threads REQUIRED)
# A project that contains jitsort may have brought its own.
if(NOT TARGET spdlog::spdlog_header_only)
  jitsort_require(spdlog libspdlog-dev "")
endif()
set(JITSORT_ASMJIT_TYPE "")
if(NOT JITSORT_PORTABLE_ONLY)
  if(NOT TARGET asmjit::asmjit)
    jitsort_require(asmjit libasmjit-dev
                    "Or configure with -DJITSORT_PORTABLE_ONLY=ON, which is several times slower.")
  endif()
  get_target_property(JITSORT_ASMJIT_TYPE asmjit::asmjit TYPE)
endif()

# Optional: one example and ./run paper put jitsort under it.
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_CROSSCOMPILING)
  find_file(JITSORT_IPS4O_HEADER ips4o.hpp)
endif()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|AMD64|amd64)$")
  set(JITSORT_BACKEND x86)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  set(JITSORT_BACKEND arm64)
else()
  message(FATAL_ERROR "jitsort needs x86-64 or AArch64, not ${CMAKE_SYSTEM_PROCESSOR}.")
endif()
