cmake_minimum_required(VERSION 3.18)
project(rkatlas VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Surveys of Runge-Kutta families across MPI ranks")

option(RKATLAS_WERROR "Treat warnings as errors" OFF)
option(RKATLAS_SANITIZE "Build under ASan and UBSan" OFF)
option(RKATLAS_TESTS "Build the tests and the benchmarks" OFF)
option(RKATLAS_FIGURES "Build `plot` where Cairo and Pango are found" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

include(cmake/Flags.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Layers.cmake)
add_subdirectory(src)
include(cmake/Install.cmake)

if(RKATLAS_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
