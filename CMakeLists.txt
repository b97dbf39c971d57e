cmake_minimum_required(VERSION 3.20)
file(STRINGS include/jitshop/version.h version_line REGEX "define JITSHOP_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version_line}")
project(jitshop VERSION ${version} LANGUAGES C)

option(JITSHOP_WERROR "Treat warnings in the source as errors" OFF)
set(JITSHOP_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")
if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# A fused multiply-add rounds differently, and every engine has to make the same decisions.
add_compile_options(-ffp-contract=off)
add_compile_definitions(_GNU_SOURCE)
if(JITSHOP_SANITIZE)
  add_compile_options(-fsanitize=${JITSHOP_SANITIZE} -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=${JITSHOP_SANITIZE})
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(CJSON REQUIRED IMPORTED_TARGET libcjson)

# llvm-config, because LLVM's CMake package needs a C++ compiler and libraries that we do not.
find_program(LLVM_CONFIG NAMES llvm-config-19 llvm-config REQUIRED)
foreach(query version includedir libdir)
  execute_process(COMMAND ${LLVM_CONFIG} --${query} OUTPUT_VARIABLE llvm_${query}
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
endforeach()
if(llvm_version VERSION_LESS 19 OR NOT EXISTS ${llvm_includedir}/llvm-c/LLJIT.h)
  set(found ${LLVM_CONFIG})
  unset(LLVM_CONFIG CACHE)
  message(FATAL_ERROR "jitshop needs LLVM 19 with its headers (Debian: llvm-19-dev), but "
                      "${found} is ${llvm_version} or lacks them. Set -DLLVM_CONFIG=PATH.")
endif()
find_library(LLVM_LIBRARY NAMES LLVM PATHS ${llvm_libdir} NO_DEFAULT_PATH NO_CACHE REQUIRED)
# Debian's is a link in llvm-19-dev. With that folder in the run path, dpkg-shlibdeps picks the
# link's package or the library's at random, and the .deb loses its dependency on LLVM.
file(REAL_PATH ${LLVM_LIBRARY} LLVM_LIBRARY)
add_library(llvm INTERFACE IMPORTED)
target_include_directories(llvm INTERFACE ${llvm_includedir})
target_link_libraries(llvm INTERFACE ${LLVM_LIBRARY})

function(jitshop_strict_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2
    $<$<BOOL:${JITSHOP_WERROR}>:-Werror>)
endfunction()

# One library for each folder of src/. The arguments are what it uses.
function(jitshop_module name)
  file(GLOB sources CONFIGURE_DEPENDS src/${name}/*.c)
  add_library(js_${name} STATIC ${sources})
  target_include_directories(js_${name} PUBLIC src include)
  target_link_libraries(js_${name} ${ARGN})
  # The same objects go into the shared libraries, which show only what is marked JITSHOP_API.
  set_target_properties(js_${name} PROPERTIES POSITION_INDEPENDENT_CODE ON
                                              C_VISIBILITY_PRESET hidden)
  jitshop_strict_warnings(js_${name})
endfunction()

jitshop_module(base PUBLIC Threads::Threads m)
jitshop_module(rule PUBLIC js_base)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(src/rule/pass_avx2.c PROPERTIES COMPILE_OPTIONS -mavx2)
endif()
jitshop_module(sim PUBLIC js_rule)
jitshop_module(jit PUBLIC js_rule PRIVATE llvm)
jitshop_module(moea PUBLIC js_base)
jitshop_module(ship PUBLIC js_rule PRIVATE ${CMAKE_DL_LIBS})
jitshop_module(eval PUBLIC js_sim js_ship)
jitshop_module(explain PUBLIC js_eval)
jitshop_module(evo PUBLIC js_explain js_moea)
jitshop_module(dispatch PUBLIC js_eval)
jitshop_module(fit PUBLIC js_sim)
jitshop_module(io PUBLIC js_evo js_dispatch PRIVATE PkgConfig::CJSON)
include(cmake/presets.cmake)
jitshop_module(cluster PUBLIC js_io)
jitshop_module(study PUBLIC js_io js_jit)
jitshop_module(report PUBLIC js_study)
include(cmake/pages.cmake)
jitshop_module(api PUBLIC js_io)

# The standard workload is built in, so that `jitshop bench` works from any folder.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS bench/front.json)
file(READ bench/front.json standard_front_hex HEX)
string(REGEX REPLACE "(..)" "0x\\1," standard_front_bytes ${standard_front_hex})
configure_file(bench/standard_front.c.in standard_front.c @ONLY)
file(GLOB bench_sources CONFIGURE_DEPENDS bench/*.c)
add_library(js_bench STATIC ${bench_sources} ${PROJECT_BINARY_DIR}/standard_front.c)
target_include_directories(js_bench PUBLIC .)
target_link_libraries(js_bench PUBLIC js_io js_jit PRIVATE ${CMAKE_DL_LIBS})
jitshop_strict_warnings(js_bench)

file(GLOB cli_sources CONFIGURE_DEPENDS src/cli/*.c)
add_executable(jitshop ${cli_sources})
target_link_libraries(jitshop PRIVATE js_io js_jit js_report js_explain js_fit js_bench js_cluster
                                      ${CMAKE_DL_LIBS})
jitshop_strict_warnings(jitshop)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)
include(cmake/libraries.cmake)
include(cmake/mpi.cmake)
include(cmake/packages.cmake)

option(BUILD_TESTING "Build the tests, which need Criterion" ON)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
