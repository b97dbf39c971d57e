add_library(fuzz_support OBJECT support.c)
target_link_libraries(fuzz_support PUBLIC js_study js_dispatch js_plan js_model_check js_what_if
                                          PkgConfig::FORMATS)
target_compile_options(fuzz_support PUBLIC -Wall -Wextra)

# Any build compiles the targets. Only one with fuzzer-no-link among its sanitizers links them.
foreach(name formula instance workbook config front checkpoint dispatcher zone schedule option)
  if(JITSHOP_SANITIZE MATCHES "fuzzer-no-link")
    add_executable(fuzz_${name} ${name}.c)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  else()
    add_library(fuzz_${name} OBJECT ${name}.c)
  endif()
  target_link_libraries(fuzz_${name} PRIVATE fuzz_support)
endforeach()
