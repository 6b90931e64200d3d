cmake_minimum_required(VERSION 3.20)
project(pitfront VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Parallel moving-mesh simulator of pitting corrosion")

option(PITFRONT_TESTS "Build the tests" ON)
option(PITFRONT_WERROR "Treat compiler warnings as errors" OFF)
option(PITFRONT_PRECOMPILE "Precompile the headers of deal.II and the standard library" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/layers.cmake)

add_subdirectory(source)
include(cmake/package.cmake)

if(PITFRONT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
