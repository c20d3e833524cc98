# What must hold before ns-3's own build takes the module in.

get_filename_component(policing_folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
if(NOT policing_folder STREQUAL "wifi-policing")
  message(FATAL_ERROR "ns-3 takes a module's name from its folder: rename "
                      "contrib/${policing_folder} to contrib/wifi-policing.")
endif()

file(STRINGS ${PROJECT_SOURCE_DIR}/VERSION policing_ns3_version LIMIT_COUNT 1)
if(NOT policing_ns3_version MATCHES "^3\\.(37|48)(\\.|$)")
  message(FATAL_ERROR "wifi-policing supports ns-3.35, ns-3.37 and ns-3.48, and this is "
                      "ns-${policing_ns3_version}. See docs/install.md.")
endif()

find_path(POLICING_EIGEN_DIR Eigen/LU PATH_SUFFIXES eigen3)
find_path(POLICING_BOOST_DIR boost/math/tools/toms748_solve.hpp)
if(NOT POLICING_EIGEN_DIR OR NOT POLICING_BOOST_DIR)
  message(FATAL_ERROR "wifi-policing needs the headers of Eigen and Boost. On Debian and Ubuntu: "
                      "apt-get install libeigen3-dev libboost-dev")
endif()
include_directories(SYSTEM ${POLICING_EIGEN_DIR} ${POLICING_BOOST_DIR})
add_compile_options(${policing_exact_arithmetic})
