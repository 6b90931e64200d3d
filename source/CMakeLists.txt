pitfront_layer(base)
pitfront_layer(input USES base LIBRARIES Boost::headers)
target_link_libraries(pitfront_input PRIVATE ${HDF5_LIBRARY} $<BUILD_INTERFACE:pitfront_hdf5_headers>)
target_link_libraries(pitfront_input PRIVATE TIFF::TIFF ${LIBZIP_LIBRARY} ${PUGIXML_LIBRARY} ZLIB::ZLIB
                      $<BUILD_INTERFACE:pitfront_format_headers>)
pitfront_layer(material USES input LIBRARIES Boost::headers)
pitfront_layer(front USES material)
pitfront_layer(output USES front LIBRARIES Boost::headers Eigen3::Eigen nlohmann_json::nlohmann_json)
target_link_libraries(pitfront_output PRIVATE ZLIB::ZLIB)
include(${PROJECT_SOURCE_DIR}/cmake/report.cmake)
pitfront_layer(fit USES output LIBRARIES Boost::headers Eigen3::Eigen nlohmann_json::nlohmann_json)

# Gmsh has an Eigen of its own, and would call our copies of its templates if they were exported. With other flags, such
# as -march=native or a sanitizer, those align memory in another way than Gmsh frees it.
foreach(layer output fit)
  target_link_options(pitfront_${layer} INTERFACE LINKER:--exclude-libs,libpitfront_${layer}.a)
endforeach()

pitfront_layer(parallel DEAL_II USES base)
pitfront_layer(mesh DEAL_II USES front parallel)
pitfront_layer(physics DEAL_II USES material parallel)
pitfront_layer(electrolyte DEAL_II USES mesh physics)
pitfront_layer(level_set DEAL_II USES front parallel)
pitfront_layer(octree DEAL_II USES level_set physics)
target_link_libraries(pitfront_level_set PRIVATE hwy::hwy)
target_link_libraries(pitfront_octree PRIVATE hwy::hwy)
pitfront_layer(stress DEAL_II USES front physics)
pitfront_layer(simulation DEAL_II USES electrolyte octree stress output fit)
set_property(SOURCE simulation/recording/costs.cc PROPERTY COMPILE_DEFINITIONS PITFRONT_VERSION="${PROJECT_VERSION}")

add_executable(pitfront_program main.cc)
pitfront_configure(pitfront_program)
target_link_libraries(pitfront_program PRIVATE pitfront_simulation)
set_target_properties(pitfront_program PROPERTIES OUTPUT_NAME pitfront RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(benchmark_kernels EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/contrib/benchmark/kernels.cc)
pitfront_configure(benchmark_kernels)
target_link_libraries(benchmark_kernels PRIVATE pitfront_octree)
set_target_properties(benchmark_kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
