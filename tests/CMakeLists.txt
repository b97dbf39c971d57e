pkg_check_modules(CRITERION IMPORTED_TARGET criterion)
if(NOT CRITERION_FOUND)
  message(FATAL_ERROR "The tests need Criterion (Debian: libcriterion-dev). "
                      "To build without them, set -DBUILD_TESTING=OFF.")
endif()

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${support_sources})
target_link_libraries(test_support PUBLIC js_bench js_report js_explain js_fit js_api js_cluster
                                          PkgConfig::CRITERION PkgConfig::CJSON)
target_include_directories(test_support PUBLIC .)
target_compile_options(test_support PUBLIC -Wall -Wextra)
target_compile_definitions(test_support PUBLIC
  PROJECT_DIR="${PROJECT_SOURCE_DIR}" JITSHOP_PROGRAM="$<TARGET_FILE:jitshop>")

file(GLOB test_sources CONFIGURE_DEPENDS test_*.c)
foreach(source ${test_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE test_support)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(${name} jitshop)
  add_test(NAME ${name} COMMAND ${name})
  # Criterion has passed a test by the time its process reports a leak, so look for the report.
  set_tests_properties(${name} PROPERTIES TIMEOUT 900
                       FAIL_REGULAR_EXPRESSION "Sanitizer|runtime error:|crashed during")
endforeach()

add_subdirectory(fuzz)
