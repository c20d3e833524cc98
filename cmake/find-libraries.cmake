# Finds every library but ns-3, and names the packages of all that are missing.

set(missing_packages "")
macro(expect variable package)
  if(NOT ${variable})
    string(APPEND missing_packages " ${package}")
  endif()
endmacro()

find_package(Eigen3 QUIET NO_MODULE)
expect(Eigen3_FOUND libeigen3-dev)
find_package(Boost 1.74 QUIET CONFIG)
expect(Boost_FOUND libboost-dev)

if(WIFI_POLICING_COMMAND)
  find_package(Threads REQUIRED)
  find_package(fmt QUIET)
  expect(fmt_FOUND libfmt-dev)
  find_package(nlohmann_json 3.10 QUIET)
  expect(nlohmann_json_FOUND nlohmann-json3-dev)
  find_path(CLI11_INCLUDE_DIR CLI/CLI.hpp)
  expect(CLI11_INCLUDE_DIR libcli11-dev)
  find_path(TOML_INCLUDE_DIR toml++/toml.h)
  expect(TOML_INCLUDE_DIR libtomlplusplus-dev)
endif()

if(WIFI_POLICING_PYTHON)
  set(Python_EXECUTABLE ${WIFI_POLICING_PYTHON})
endif()
if(WIFI_POLICING_PYTHON OR SKBUILD)
  find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
  expect(Python_FOUND python3-dev)
endif()

if(missing_packages)
  message(FATAL_ERROR "Some headers are missing or too old. On Debian and Ubuntu, get them with\n"
                      "  apt-get install${missing_packages}\n"
                      "Elsewhere, name their prefix in CMAKE_PREFIX_PATH. See docs/install.md.")
endif()
