# Builds the ns-3 module inside ns-3's tree, as contrib/wifi-policing, or else the module and the
# command on their own.

if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.24)
  project(wifi-policing VERSION 0.1.0 LANGUAGES CXX
          DESCRIPTION "Selfish 802.11 stations, and an ns-3 access point that polices them")
  include(cmake/module-files.cmake)
  include(cmake/standalone.cmake)
  return()
endif()

include(cmake/module-files.cmake)
include(cmake/contrib-checks.cmake)

# ns-3 finds a module's dependencies by reading this call as text, so it has to stand here.
build_lib(
  LIBNAME wifi-policing
  SOURCE_FILES ${policing_sources}
  HEADER_FILES ${policing_headers}
  LIBRARIES_TO_LINK ${libwifi}
  TEST_SOURCES test/wifi-policing-test-suite.cc test/wifi-policing-release-suite.cc
)
