cmake_minimum_required(VERSION 3.20)
project(dispatch_example LANGUAGES C)

find_package(jitshop REQUIRED)

add_executable(dispatch dispatch.c)
target_link_libraries(dispatch PRIVATE jitshop::jitshop) # or jitshop::static; no LLVM either way

add_executable(train train.c)
target_link_libraries(train PRIVATE jitshop::jit)
