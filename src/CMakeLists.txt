# From the bottom up. A folder includes only from those that come before it here.
rkatlas_layer(base USES m HIDES PkgConfig::XXHASH)
rkatlas_layer(numeric USES rkatlas_base PkgConfig::LAPACK HIDES ${CMAKE_DL_LIBS})
rkatlas_layer(expr USES rkatlas_numeric)
rkatlas_layer(method USES rkatlas_expr)
rkatlas_layer(pde USES rkatlas_method HIDES PkgConfig::PETSC MPI::MPI_C)
rkatlas_layer(analysis USES rkatlas_pde)
rkatlas_layer(config USES rkatlas_analysis HIDES PkgConfig::YAML)
rkatlas_layer(atlas USES rkatlas_config HIDES hdf5::hdf5 hdf5::hdf5_hl MPI::MPI_C)
rkatlas_layer(survey USES rkatlas_atlas HIDES MPI::MPI_C Threads::Threads)
rkatlas_layer(view USES rkatlas_survey HIDES PkgConfig::NLOPT)
rkatlas_layer(cli USES rkatlas_view WITHOUT "/main\\.c$")

set(facts ${CMAKE_CURRENT_BINARY_DIR}/build.c)
add_custom_target(build_facts BYPRODUCTS ${facts} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${facts} -DSOURCE=${PROJECT_SOURCE_DIR} -DVERSION=${PROJECT_VERSION}
          "-DCOMPILER=${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}" -DLIBYAML=${YAML_VERSION}
          -P ${PROJECT_SOURCE_DIR}/cmake/BuildFacts.cmake)
target_sources(rkatlas_base PRIVATE ${facts})
add_dependencies(rkatlas_base build_facts)

add_executable(rkatlas cli/main.c)
target_link_libraries(rkatlas PRIVATE rkatlas_cli)
set_target_properties(rkatlas PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
