file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(file ${files})
  string(REGEX REPLACE "^test_(.*)\\.py$" "program-\\1" name ${file})
  pitfront_python_test(${name} ${file} $<TARGET_FILE:pitfront_program>)
endforeach()
set_tests_properties(program-chemistry program-events program-output program-output_3d program-output_3d-parallel
                     program-restart program-restart-parallel program-study PROPERTIES LABELS quick)

add_test(NAME program-stress
         COMMAND ${PITFRONT_PYTHON} -B ${PROJECT_SOURCE_DIR}/contrib/stress/run.py --cases 3 --cases-3d 1
                 --cases-service 5 --cases-coupled 5 --cases-loaded 3 --ranks 2 --program $<TARGET_FILE:pitfront_program>)
set_tests_properties(program-stress PROPERTIES PROCESSORS 2 TIMEOUT 1200)

# A birth for which the mesh has no room, so that an edge collapses before the mesh is rebuilt.
add_test(NAME program-collapsed-edge COMMAND ${PITFRONT_PYTHON} -B ${PROJECT_SOURCE_DIR}/contrib/stress/run.py 182
                                             --ranks 1 --program $<TARGET_FILE:pitfront_program>)
set_tests_properties(program-collapsed-edge PROPERTIES TIMEOUT 300)
