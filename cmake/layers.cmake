# Each folder of source/ is a layer: a static library that sees only the layers that it names.

function(pitfront_configure target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                             PRIVATE ${PROJECT_SOURCE_DIR}/source)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -fno-math-errno
                         $<$<BOOL:${PITFRONT_WERROR}>:-Werror>)
endfunction()

# pitfront_precompile(NAME [LIBRARIES library...] HEADERS header...): a precompiled header for several targets.
function(pitfront_precompile name)
  if(NOT PITFRONT_PRECOMPILE)
    return()
  endif()
  cmake_parse_arguments(PARSE_ARGV 1 its "" "" "LIBRARIES;HEADERS")
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/precompiled.cc CONTENT "")
  add_library(pitfront_precompiled_${name} OBJECT ${PROJECT_BINARY_DIR}/precompiled.cc)
  pitfront_configure(pitfront_precompiled_${name})
  target_link_libraries(pitfront_precompiled_${name} PUBLIC ${its_LIBRARIES})
  target_precompile_headers(pitfront_precompiled_${name} PRIVATE ${its_HEADERS})
endfunction()

function(pitfront_use_precompiled target name)
  if(NOT PITFRONT_PRECOMPILE)
    return()
  endif()
  target_precompile_headers(${target} REUSE_FROM pitfront_precompiled_${name})

  # The header was compiled for a library.
  get_target_property(type ${target} TYPE)
  if(type STREQUAL "EXECUTABLE")
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE OFF)
    target_compile_options(${target} PRIVATE ${CMAKE_CXX_COMPILE_OPTIONS_PIC})
  endif()
endfunction()

# pitfront_layer(NAME [DEAL_II] [USES layer...] [LIBRARIES header-only library...])
function(pitfront_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "DEAL_II" "" "USES;LIBRARIES")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/source/${name}/*.cc)
  if(NOT sources)
    return()
  endif()
  add_library(pitfront_${name} STATIC ${sources})
  pitfront_configure(pitfront_${name})
  list(TRANSFORM layer_USES PREPEND pitfront_)
  foreach(used ${layer_USES})
    if(TARGET ${used})
      target_link_libraries(pitfront_${name} PUBLIC ${used})
    endif()
  endforeach()
  foreach(library ${layer_LIBRARIES})
    target_link_libraries(pitfront_${name} PRIVATE $<BUILD_INTERFACE:${library}>)
  endforeach()
  if(layer_DEAL_II)
    target_link_libraries(pitfront_${name} PUBLIC pitfront_deal_ii)
    pitfront_use_precompiled(pitfront_${name} deal_ii)
  else()
    pitfront_use_precompiled(pitfront_${name} standard)
  endif()
  set_property(GLOBAL APPEND PROPERTY PITFRONT_LAYERS ${name})
endfunction()

# What DEAL_II_SETUP_TARGET does, as a target, and without the debug symbols that triple the build time.
# An installation may have either of its two libraries alone.
if(NOT DEAL_II_BUILD_TYPE MATCHES "Release" OR (CMAKE_BUILD_TYPE STREQUAL "Debug" AND DEAL_II_BUILD_TYPE MATCHES "Debug"))
  set(deal_ii_mode DEBUG)
else()
  set(deal_ii_mode RELEASE)
endif()
set(deal_ii_target ${DEAL_II_TARGET_${deal_ii_mode}})
separate_arguments(deal_ii_flags UNIX_COMMAND "${DEAL_II_CXX_FLAGS}")
list(FILTER deal_ii_flags INCLUDE REGEX "^-(m|fopenmp|pthread)")
add_library(pitfront_deal_ii INTERFACE)
target_include_directories(pitfront_deal_ii SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS} ${GMSH_INCLUDE_DIR})
target_compile_options(pitfront_deal_ii INTERFACE ${deal_ii_flags})
target_compile_definitions(pitfront_deal_ii INTERFACE
                           ${DEAL_II_USER_DEFINITIONS} ${DEAL_II_USER_DEFINITIONS_${deal_ii_mode}})
target_link_libraries(pitfront_deal_ii INTERFACE ${deal_ii_target} ${GMSH_LIBRARY})
target_link_options(pitfront_deal_ii INTERFACE LINKER:--as-needed)

set(standard_headers <algorithm> <array> <cmath> <filesystem> <fstream> <functional> <map> <memory> <numeric>
                     <optional> <set> <sstream> <string> <variant> <vector>)
pitfront_precompile(standard HEADERS ${standard_headers})
pitfront_precompile(deal_ii LIBRARIES pitfront_deal_ii HEADERS
  <deal.II/base/mpi.h> <deal.II/distributed/tria.h> <deal.II/dofs/dof_handler.h> <deal.II/dofs/dof_tools.h>
  <deal.II/fe/fe_q.h> <deal.II/fe/fe_system.h> <deal.II/lac/la_parallel_vector.h>
  <deal.II/grid/manifold.h> <deal.II/lac/affine_constraints.h> <petscsnes.h>)
