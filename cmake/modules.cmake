# A module is one folder, built as one static library. It may include only the modules that it
# uses, directly or through others, and can use only those declared before it.

function(jitshop_strict_warnings target)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2
    $<$<BOOL:${JITSHOP_WERROR}>:-Werror>)
endfunction()

# check_includes.cmake reads this list, before anything is compiled.
set(module_list ${PROJECT_BINARY_DIR}/modules.txt)
file(WRITE ${module_list} "")
add_custom_target(check_includes VERBATIM
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DMODULES=${module_list}
          -P ${CMAKE_CURRENT_LIST_DIR}/check_includes.cmake)

# jitshop_module(evo/auto USES evo explain) makes js_evo_auto from src/evo/auto.
# LINKS names outside libraries. TYPE is for a library that is not static, or EXECUTABLE.
function(jitshop_module name)
  cmake_parse_arguments(PARSE_ARGV 1 module "" "TYPE;TARGET;FOLDER" "USES;LINKS")
  string(MAKE_C_IDENTIFIER js_${name} target)
  set(folder src/${name})
  if(module_TARGET)
    set(target ${module_TARGET})
  endif()
  if(module_FOLDER)
    set(folder ${module_FOLDER})
  endif()

  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.c)
  if(module_TYPE STREQUAL "EXECUTABLE")
    add_executable(${target} ${sources})
  elseif(module_TYPE)
    add_library(${target} ${module_TYPE} ${sources})
  else()
    add_library(${target} STATIC ${sources})
  endif()
  target_include_directories(${target} PUBLIC src include)
  target_link_libraries(${target} PRIVATE ${module_LINKS})
  # The same objects go into the shared libraries, which show only what is marked JITSHOP_API.
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON
                                             C_VISIBILITY_PRESET hidden)
  jitshop_strict_warnings(${target})
  add_dependencies(${target} check_includes)

  set(allowed ${name})
  foreach(used IN LISTS module_USES)
    string(MAKE_C_IDENTIFIER js_${used} used_target)
    if(NOT TARGET ${used_target})
      message(FATAL_ERROR "${name} uses ${used}, which has to be declared before it.")
    endif()
    target_link_libraries(${target} PUBLIC ${used_target})
    get_target_property(indirect ${used_target} JITSHOP_MAY_INCLUDE)
    list(APPEND allowed ${indirect})
  endforeach()
  list(REMOVE_DUPLICATES allowed)
  set_target_properties(${target} PROPERTIES JITSHOP_MAY_INCLUDE "${allowed}")
  list(JOIN allowed " " allowed)
  file(APPEND ${module_list} "${folder} ${allowed}\n")
endfunction()
