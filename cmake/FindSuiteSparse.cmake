# Makes the target SuiteSparse::Factors, of CHOLMOD, UMFPACK and BTF. Where PETSc was built with its own copy,
# that is the one to link; SuiteSparse_ROOT names another. Call it after PETSc has been found.
find_path(SuiteSparse_INCLUDE_DIR cholmod.h HINTS ${PETSC_INCLUDE_DIRS} PATH_SUFFIXES suitesparse)
set(suitesparse_variables "")
set(suitesparse_libraries "")
foreach(part IN ITEMS cholmod umfpack btf)
  find_library(SuiteSparse_${part}_LIBRARY ${part} HINTS ${PETSC_LIBRARY_DIRS})
  list(APPEND suitesparse_variables SuiteSparse_${part}_LIBRARY)
  list(APPEND suitesparse_libraries ${SuiteSparse_${part}_LIBRARY})
endforeach()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(SuiteSparse REQUIRED_VARS SuiteSparse_INCLUDE_DIR ${suitesparse_variables}
  REASON_FAILURE_MESSAGE "Install libsuitesparse-dev, or configure PETSc with --download-suitesparse.")

if(SuiteSparse_FOUND AND NOT TARGET SuiteSparse::Factors)
  add_library(SuiteSparse::Factors INTERFACE IMPORTED)
  target_include_directories(SuiteSparse::Factors INTERFACE ${SuiteSparse_INCLUDE_DIR})
  target_link_libraries(SuiteSparse::Factors INTERFACE ${suitesparse_libraries})
endif()
