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
pkg_check_modules(FORMATS REQUIRED IMPORTED_TARGET libzip expat libutf8proc)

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

include(cmake/modules.cmake)
include(cmake/embed.cmake)

# The modules, from the bottom up. ARCHITECTURE.md says what each is for.
jitshop_module(base LINKS Threads::Threads m)
jitshop_module(format USES base LINKS PkgConfig::CJSON PkgConfig::FORMATS)
jitshop_module(rule USES base)
jitshop_module(problem/distribution USES format)
jitshop_module(problem/shop USES problem/distribution)
jitshop_module(problem/instance USES problem/shop rule)
jitshop_module(problem/scenario USES problem/instance)
jitshop_module(problem/job_file USES problem/instance)
jitshop_module(problem/workload USES problem/scenario problem/job_file)
jitshop_module(sim USES problem/scenario)
jitshop_module(export USES rule LINKS ${CMAKE_DL_LIBS})
jitshop_module(jit USES rule LINKS llvm)
jitshop_module(moea USES base)
jitshop_module(eval USES sim problem/workload)
jitshop_module(front USES sim export moea)
jitshop_module(explain USES eval front)
jitshop_module(dispatch USES eval)
jitshop_module(evo USES eval front)
jitshop_module(evo/paper USES evo)
jitshop_module(evo/auto USES evo explain)
jitshop_module(train USES evo/paper evo/auto)
jitshop_module(cluster USES eval front)
jitshop_module(study USES train jit)
jitshop_module(report USES study)
jitshop_module(api USES train dispatch)
jitshop_module(bench FOLDER bench USES train dispatch jit LINKS ${CMAKE_DL_LIBS})
jitshop_module(cli TYPE EXECUTABLE TARGET jitshop USES report cluster bench LINKS ${CMAKE_DL_LIBS})

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(src/rule/pass_avx2.c src/sim/usual_events_avx2.c
                              PROPERTIES COMPILE_OPTIONS -mavx2)
endif()
target_include_directories(js_bench PUBLIC .)

# What the program carries with it, so that it works from any folder.
jitshop_embed(js_bench js_standard_front ${PROJECT_SOURCE_DIR}/bench/front.json)
jitshop_embed(js_bench js_machining_scenario ${PROJECT_SOURCE_DIR}/bench/machining.json)
include(cmake/presets.cmake)
include(cmake/pages.cmake)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)
include(cmake/libraries.cmake)
include(cmake/mpi.cmake)
include(cmake/packages.cmake)

option(BUILD_TESTING "Build the tests, which need Criterion" ON)
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
