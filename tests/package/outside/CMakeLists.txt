# A project of its own, which knows pitfront only as an installed package.
cmake_minimum_required(VERSION 3.20)
project(outside LANGUAGES CXX)

find_package(pitfront 0.1 REQUIRED)

foreach(program constant_current moved_headers one_rank_fails)
  add_executable(${program} ${program}.cc)
  target_link_libraries(${program} PRIVATE pitfront::pitfront)
endforeach()
