find_package(GTest REQUIRED)

# The system's Python comes first, because it is the one that sees Debian's modules.
find_program(PITFRONT_PYTHON python3 HINTS /usr/bin REQUIRED DOC "A Python 3 with NumPy, pandas, VTK and Selenium")

pitfront_precompile(tests LIBRARIES GTest::gtest HEADERS ${standard_headers} <random> <gtest/gtest.h>)

# The tests of a layer that needs no MPI: every .cc file in its folder.
function(pitfront_serial_tests layer)
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cc)
  if(NOT sources)
    return()
  endif()
  add_executable(test_${layer} ${sources})
  pitfront_configure(test_${layer})
  pitfront_use_precompiled(test_${layer} tests)
  target_include_directories(test_${layer} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_definitions(test_${layer} PRIVATE PITFRONT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(test_${layer} PRIVATE pitfront_${layer} GTest::gtest_main ${ARGN})
  add_test(NAME ${layer} COMMAND test_${layer})
  set_tests_properties(${layer} PROPERTIES LABELS quick)
endfunction()

pitfront_serial_tests(base)
pitfront_serial_tests(input pitfront_format_headers)
pitfront_serial_tests(material pitfront_hdf5_headers)
pitfront_serial_tests(front)
pitfront_serial_tests(output nlohmann_json::nlohmann_json)
pitfront_serial_tests(fit Eigen3::Eigen)
add_subdirectory(output/browser)

# The tests of the layers that use MPI are one program, which runs on 1, 2 and 3 ranks.
file(GLOB mpi_sources CONFIGURE_DEPENDS parallel/*.cc mesh/*.cc physics/*.cc electrolyte/*.cc level_set/*.cc
     octree/*.cc stress/*.cc simulation/*.cc)
add_executable(test_mpi support/mpi_main.cc ${mpi_sources})
pitfront_configure(test_mpi)
target_include_directories(test_mpi PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_mpi PRIVATE pitfront_simulation GTest::gtest hwy::hwy)
pitfront_use_precompiled(test_mpi deal_ii)

# Open MPI 4 and 5 each have their own name for allowing more ranks than cores.
set(mpi_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_mpi_yield_when_idle=1
                    OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe)

# Gmsh leaks, and so do plug-ins of MPI that are unloaded before a sanitizer could tell them by name.
list(APPEND mpi_environment LSAN_OPTIONS=detect_leaks=0)
foreach(ranks 1 2 3)
  add_test(NAME mpi-${ranks} COMMAND ${DEAL_II_MPIEXEC} ${DEAL_II_MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:test_mpi>)
  set_tests_properties(mpi-${ranks} PROPERTIES PROCESSORS ${ranks} TIMEOUT 900 ENVIRONMENT "${mpi_environment}"
                       LABELS quick)
endforeach()

# pitfront_python_test(NAME FILE PROGRAM): a unittest file that runs a program as a user does.
function(pitfront_python_test name file program)
  set(names ${name})
  set(runner ${PITFRONT_PYTHON} -B ${PROJECT_SOURCE_DIR}/tests/program/run_part.py ${file})
  add_test(NAME ${name} COMMAND ${runner} serial WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})

  # Ranks that share their cores with another test wait for each other a hundred times longer.
  file(STRINGS ${file} parallel_runs REGEX "ranks=")
  if(parallel_runs)
    list(APPEND names ${name}-parallel)
    add_test(NAME ${name}-parallel COMMAND ${runner} parallel WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name}-parallel PROPERTIES PROCESSORS 3)
  endif()
  set(environment ${mpi_environment} PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/program PITFRONT=${program}
                  "PITFRONT_LAUNCHER=${DEAL_II_MPIEXEC} ${DEAL_II_MPIEXEC_NUMPROC_FLAG}")
  set_tests_properties(${names} PROPERTIES TIMEOUT 1200 ENVIRONMENT "${environment}")
endfunction()

add_subdirectory(program)
add_subdirectory(package)
