pkg_check_modules(CRITERION IMPORTED_TARGET criterion)
if(NOT CRITERION_FOUND)
  message(FATAL_ERROR "The tests need Criterion (Debian: libcriterion-dev). "
                      "To build without them, set -DBUILD_TESTING=OFF.")
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC js_bench js_report js_api js_cluster
                                          PkgConfig::CRITERION PkgConfig::CJSON PkgConfig::FORMATS)
target_include_directories(test_support PUBLIC .)
target_compile_options(test_support PUBLIC -Wall -Wextra)
target_compile_definitions(test_support PUBLIC
  PROJECT_DIR="${PROJECT_SOURCE_DIR}" CMAKE_PROGRAM="${CMAKE_COMMAND}"
  JITSHOP_PROGRAM="$<TARGET_FILE:jitshop>")

# Linking each test with the default linker takes longer than most of them run.
include(CheckLinkerFlag)
check_linker_flag(C -fuse-ld=gold HAS_GOLD)
if(HAS_GOLD AND NOT JITSHOP_SANITIZE)
  target_link_options(test_support INTERFACE -fuse-ld=gold)
endif()

# Each test has two labels: its folder, and "quick" or "slow". `ctest -L quick` leaves these out.
set(slow_tests test_auto test_bench test_checkpoint test_cli test_engines test_evaluator
               test_evolution test_export test_forecast test_model_check test_random_shops
               test_real_shop test_resume test_rollout_commands test_rollouts test_service test_stops
               test_study test_system test_what_if)

file(GLOB test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */test_*.c)
foreach(source IN LISTS test_sources)
  cmake_path(GET source STEM name)
  cmake_path(GET source PARENT_PATH folder)
  set(speed quick)
  if(name IN_LIST slow_tests)
    set(speed slow)
  endif()
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(${name} jitshop)
  add_test(NAME ${name} COMMAND ${name})
  # Criterion has passed a test by the time its process reports a leak, so look for the report.
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 LABELS "${folder};${speed}"
                       FAIL_REGULAR_EXPRESSION "Sanitizer|runtime error:|crashed during")
endforeach()

target_link_options(test_stops PRIVATE LINKER:--wrap=js_simulate)

# Criterion exits with 0 after a skipped test, and says so only when it is verbose.
set_tests_properties(test_public_instances PROPERTIES ENVIRONMENT CRITERION_VERBOSITY_LEVEL=1
                     SKIP_REGULAR_EXPRESSION "names no folder of public instances")

# The objects of all modules, which are the targets that say what they may include.
get_directory_property(targets DIRECTORY ${PROJECT_SOURCE_DIR} BUILDSYSTEM_TARGETS)
foreach(target IN LISTS targets)
  get_target_property(is_module ${target} JITSHOP_MAY_INCLUDE)
  if(is_module)
    list(APPEND objects $<TARGET_OBJECTS:${target}>)
  endif()
endforeach()
add_test(NAME test_call_cycles COMMAND ${PROJECT_SOURCE_DIR}/scripts/find-call-cycles.sh ${objects}
         COMMAND_EXPAND_LISTS)
set_tests_properties(test_call_cycles PROPERTIES LABELS "base;quick")

# The first Python with these modules: Debian's packages are for /usr/bin/python3, whatever the PATH has.
find_program(PYTHON_ON_PATH python3)
foreach(python /usr/bin/python3 ${PYTHON_ON_PATH})
  execute_process(COMMAND ${python} -c "import deap, numpy, pandas, pytest" RESULT_VARIABLE lacks
                  OUTPUT_QUIET ERROR_QUIET)
  if(lacks EQUAL 0 AND NOT test_python)
    set(test_python ${python})
  endif()
endforeach()
if(test_python AND NOT JITSHOP_SANITIZE)
  add_test(NAME test_python COMMAND ${test_python} -B -m pytest -q -p no:cacheprovider
                                    ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(test_python PROPERTIES TIMEOUT 900 LABELS "python;slow"
                       ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;PYTHONDONTWRITEBYTECODE=1")
elseif(NOT JITSHOP_SANITIZE)
  message(STATUS "Not testing the Python package (Debian: python3-pytest python3-pandas python3-deap)")
endif()

add_subdirectory(fuzz)
