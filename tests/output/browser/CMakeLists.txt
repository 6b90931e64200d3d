add_executable(write_report_samples write_samples.cc)
pitfront_configure(write_report_samples)
target_link_libraries(write_report_samples PRIVATE pitfront_output)

add_test(NAME report
         COMMAND ${PITFRONT_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/test_report.py $<TARGET_FILE:write_report_samples>)
set_tests_properties(report PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 600)
