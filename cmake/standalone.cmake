# The module and the command, against an installed ns-3.

include(GNUInstallDirs)

string(COMPARE EQUAL ${CMAKE_SOURCE_DIR} ${PROJECT_SOURCE_DIR} top_level)
option(WIFI_POLICING_COMMAND "Build the command as well as the ns-3 module" ${top_level})
option(WIFI_POLICING_TESTS "Build the tests, benchmarks and example scripts" OFF)
option(WIFI_POLICING_FUZZER "Build the libFuzzer target, with clang" OFF)
set(WIFI_POLICING_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(top_level AND NOT CMAKE_BUILD_TYPE)
  if(WIFI_POLICING_SANITIZE)
    add_compile_options(-g1)
  else()
    add_compile_options(-O2 -DNDEBUG)
  endif()
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_INSTALL_RPATH "$ORIGIN;$ORIGIN/../${CMAKE_INSTALL_LIBDIR}")
add_compile_options(-Wall -Wextra -fno-semantic-interposition ${policing_exact_arithmetic})
if(WIFI_POLICING_SANITIZE)
  add_compile_options(-fsanitize=${WIFI_POLICING_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${WIFI_POLICING_SANITIZE})
endif()

find_package(ns3 REQUIRED GLOBAL) # a project that fetches this one links to ns-3 too
if(NOT ns3_VERSION MATCHES "^3\\.37(\\.|$)")
  message(FATAL_ERROR "On its own, wifi-policing builds against an installed ns-3.37, and this is "
                      "ns-${ns3_VERSION}. With ns-3.35 or ns-3.48, clone it as "
                      "contrib/wifi-policing in ns-3's tree. See docs/install.md.")
endif()
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(Boost 1.74 REQUIRED)

# The module's headers, flat under ns3/ as ns-3's own build lays them out.
set(flat_headers ${PROJECT_BINARY_DIR}/include/ns3)
set(module_header "// Every header of the wifi-policing module.\n")
file(MAKE_DIRECTORY ${flat_headers})
foreach(header ${policing_headers})
  get_filename_component(name ${header} NAME)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${header} ${flat_headers}/${name} SYMBOLIC)
  string(APPEND module_header "#include \"ns3/${name}\"\n")
endforeach()
file(CONFIGURE OUTPUT ${flat_headers}/wifi-policing-module.h CONTENT "${module_header}")

add_library(wifi-policing SHARED ${policing_sources})
add_library(wifi-policing::wifi-policing ALIAS wifi-policing)
target_compile_features(wifi-policing PUBLIC cxx_std_17)
target_include_directories(wifi-policing PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                                                $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(wifi-policing PUBLIC ns3::libwifi PRIVATE Eigen3::Eigen Boost::headers)
# A script may name the MACs only in strings, and the linker would then drop the library.
target_link_options(wifi-policing INTERFACE LINKER:--no-as-needed)
set(installed_targets wifi-policing)

if(WIFI_POLICING_COMMAND)
  include(cmake/command.cmake)
endif()
if(WIFI_POLICING_FUZZER)
  include(cmake/fuzzer.cmake)
endif()
if(WIFI_POLICING_TESTS)
  enable_testing()
  add_subdirectory(examples)
  add_subdirectory(test)
endif()
if(top_level)
  include(cmake/install.cmake)
endif()
