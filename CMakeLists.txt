# For FetchContent and add_subdirectory. It gives the targets that find_package(neuroglue) gives,
# and cargo builds them. docs/linking.md has the details.
cmake_minimum_required(VERSION 3.16)

file(STRINGS "${CMAKE_CURRENT_LIST_DIR}/Cargo.toml" version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(neuroglue VERSION ${version} LANGUAGES C)

set(NEUROGLUE_CARGO_FLAGS "" CACHE STRING "Flags for cargo build, such as --no-default-features")
set(NEUROGLUE_FROM "" CACHE PATH "A folder with cargo's output, to use without running cargo")
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)
option(NEUROGLUE_INSTALL "Install NeuroGlue along with the project" ${is_top_level})

set(output "${PROJECT_BINARY_DIR}/release")
set(settings "BUILD=${output}" "FROM=${NEUROGLUE_FROM}" "CC=${CMAKE_C_COMPILER}")
if(NOT NEUROGLUE_FROM)
  find_program(NEUROGLUE_CARGO cargo PATHS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
  if(NOT NEUROGLUE_CARGO)
    message(FATAL_ERROR "NeuroGlue is built by cargo, which was not found. Install Rust.")
  endif()
  list(APPEND settings "CARGO=${NEUROGLUE_CARGO}" "CARGO_FLAGS=${NEUROGLUE_CARGO_FLAGS}")
  # The source tree stays untouched, and the environment may name a folder to share.
  if(DEFINED ENV{CARGO_TARGET_DIR})
    list(APPEND settings "CARGO_TARGET_DIR=$ENV{CARGO_TARGET_DIR}")
  else()
    list(APPEND settings "CARGO_TARGET_DIR=${PROJECT_BINARY_DIR}/cargo")
  endif()
endif()

# It always runs, and rewrites the libraries only if cargo has.
add_custom_target(neuroglue_build ALL
  COMMAND "${CMAKE_COMMAND}" -E env ${settings} "${PROJECT_SOURCE_DIR}/packaging/build.sh"
  BYPRODUCTS "${output}/libneuroglue.a" "${output}/libneuroglue.so.${PROJECT_VERSION_MAJOR}"
    "${output}/libneuroglue.so.${PROJECT_VERSION}"
  COMMENT "Building NeuroGlue"
  USES_TERMINAL VERBATIM)

set(kind static)
if(BUILD_SHARED_LIBS)
  set(kind shared)
endif()
include(packaging/cmake/neuroglue-targets.cmake)
neuroglue_import("${PROJECT_SOURCE_DIR}/include" "${output}" ${PROJECT_VERSION} ${kind} GLOBAL)
add_dependencies(neuroglue::shared neuroglue_build)
add_dependencies(neuroglue::static neuroglue_build)

if(NEUROGLUE_INSTALL)
  include(GNUInstallDirs)
  install(CODE "
    execute_process(
      COMMAND \"${CMAKE_COMMAND}\" -E env \"BUILD=${output}\" \"PREFIX=\${CMAKE_INSTALL_PREFIX}\"
        \"LIBDIR=${CMAKE_INSTALL_LIBDIR}\" \"${PROJECT_SOURCE_DIR}/packaging/install.sh\" install
      RESULT_VARIABLE failure)
    if(failure)
      message(FATAL_ERROR \"Installing NeuroGlue failed.\")
    endif()")
endif()
