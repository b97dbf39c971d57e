# Fails if a file includes a module that its own does not use, or if includes form a cycle.
# Each line of the file MODULES is a folder under ROOT, and then the modules that it may include.
cmake_minimum_required(VERSION 3.20)

file(STRINGS ${MODULES} lines)
set(edges "")
foreach(line IN LISTS lines)
  string(REPLACE " " ";" allowed "${line}")
  list(POP_FRONT allowed folder)
  file(GLOB files RELATIVE ${ROOT} ${ROOT}/${folder}/*.[ch])
  foreach(file IN LISTS files)
    # x.c and x.h count as one, which also finds a cycle that no header closes.
    string(REGEX REPLACE "^src/|\\.[ch]$" "" unit ${file})
    file(STRINGS ${ROOT}/${file} includes REGEX "^#include \"")
    foreach(include IN LISTS includes)
      string(REGEX MATCH "\"(([^\"]*)/[^/\"]*)\\.h\"" header "${include}")
      if(NOT CMAKE_MATCH_2 IN_LIST allowed AND NOT CMAKE_MATCH_2 STREQUAL "jitshop")
        message(SEND_ERROR "${file} may not have ${include}: see the modules in CMakeLists.txt")
      endif()
      string(APPEND edges "${unit} ${CMAKE_MATCH_1}\n")
    endforeach()
  endforeach()
endforeach()

file(WRITE ${MODULES}.edges "${edges}")
execute_process(COMMAND tsort ${MODULES}.edges OUTPUT_QUIET ERROR_VARIABLE cycle
                RESULT_VARIABLE status)
if(NOT status EQUAL 0)
  message(SEND_ERROR "These files include each other in a cycle:\n${cycle}")
endif()
