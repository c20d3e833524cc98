# Finds the ns-3 that WIFI_POLICING_NS3 names, or else the system's. If there is one, this sets
# ns3_FOUND, ns3_VERSION and ns3_CXX_STANDARD, and makes a target ns3::libMODULE for each module.

# A prefix or a built source tree. These have no CMake package files, or ones that need more than
# the libraries do, so the libraries are taken as they lie.
function(import_ns3 folder)
  file(GLOB wheel ${folder}/ns3/lib64 ${folder}/lib/python*/site-packages/ns3/lib64)
  if(wheel) # PyPI's package, in a folder of packages or a virtual environment
    list(GET wheel 0 wheel)
    cmake_path(GET wheel PARENT_PATH folder)
  endif()
  file(GLOB wifi ${folder}/build/lib/libns3*-wifi* ${folder}/lib*/libns3*-wifi*
                 ${folder}/lib/*/libns3*-wifi*)
  set(profile "(-(debug|default|optimized|release|relwithdebinfo|minsizerel|none))?")
  set(pattern "/libns(3[.0-9]*|3-dev)-wifi${profile}(\\.so|\\.dylib)$")
  list(FILTER wifi INCLUDE REGEX "${pattern}")
  file(GLOB headers ${folder}/build/include/ns3/wifi-mac.h ${folder}/include/ns3/wifi-mac.h
                    ${folder}/include/ns3*/ns3/wifi-mac.h ${folder}/build/ns3/wifi-mac.h)
  if(NOT wifi OR NOT headers)
    message(FATAL_ERROR "${folder} holds no built ns-3 with the wifi module. Name the prefix that "
                        "it is installed under, or a source tree that has been built with the "
                        "modules wifi, internet and applications. See docs/install.md.")
  endif()
  list(GET wifi 0 wifi)
  list(GET headers 0 header)
  cmake_path(GET header PARENT_PATH include)
  cmake_path(GET include PARENT_PATH include)
  if(EXISTS ${folder}/ns/__init__.py) # that package has a Boost of its own, which would hide ours
    file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/ns3-include)
    file(CREATE_LINK ${include}/ns3 ${PROJECT_BINARY_DIR}/ns3-include/ns3 SYMBOLIC)
    set(build_include ${PROJECT_BINARY_DIR}/ns3-include)
  else()
    set(build_include ${include})
  endif()
  cmake_path(GET wifi PARENT_PATH libraries)
  string(REGEX MATCH "${pattern}" ignored ${wifi})
  set(version ${CMAKE_MATCH_1})
  set(stem ${libraries}/libns${version}-)
  set(ending ${CMAKE_MATCH_2}${CMAKE_MATCH_4})
  if(version STREQUAL "3") # Debian keeps the release in the name that this one links to
    file(REAL_PATH ${wifi} real)
    string(REGEX REPLACE ".*\\.so\\.([0-9]+).*" "3.\\1" version ${real})
  endif()

  set(shared)
  foreach(module core network stats mobility propagation antenna spectrum energy bridge
                 traffic-control internet applications wifi config-store)
    if(EXISTS ${stem}${module}${ending} AND NOT TARGET ns3::lib${module})
      add_library(ns3::lib${module} SHARED IMPORTED GLOBAL)
      set_target_properties(ns3::lib${module} PROPERTIES
        IMPORTED_LOCATION ${stem}${module}${ending} INTERFACE_INCLUDE_DIRECTORIES ${build_include}
        INTERFACE_LINK_LIBRARIES "${shared}")
      list(APPEND shared ns3::lib${module})
    endif()
  endforeach()
  set(ns3_VERSION ${version} PARENT_SCOPE)
  set(ns3_FOUND TRUE PARENT_SCOPE)
  set(ns3_LIBRARY_DIR ${libraries} PARENT_SCOPE)
  set(ns3_INCLUDE_DIR ${include} PARENT_SCOPE)
  set(ns3_LIBRARY_NAME ${stem}MODULE${ending} PARENT_SCOPE)
endfunction()

set(ns3_FOUND FALSE)
if(NOT WIFI_POLICING_NS3)
  find_package(ns3 QUIET GLOBAL) # a project that fetches this one links to ns-3 too
  if(ns3_FOUND AND NOT TARGET ns3::libwifi AND TARGET ns3::wifi) # later releases drop the "lib"
    foreach(module core network mobility propagation spectrum internet applications wifi
                   config-store)
      if(TARGET ns3::${module})
        add_library(ns3::lib${module} INTERFACE IMPORTED GLOBAL)
        target_link_libraries(ns3::lib${module} INTERFACE ns3::${module})
      endif()
    endforeach()
  endif()
elseif(NOT WIFI_POLICING_NS3 STREQUAL "none")
  import_ns3(${WIFI_POLICING_NS3})
endif()

# The oldest C++ that the release's headers compile as.
set(ns3_CXX_STANDARD 17)
if(ns3_FOUND AND (ns3_VERSION MATCHES "dev" OR ns3_VERSION VERSION_GREATER_EQUAL 3.46))
  set(ns3_CXX_STANDARD 23)
elseif(ns3_FOUND AND ns3_VERSION VERSION_GREATER_EQUAL 3.41)
  set(ns3_CXX_STANDARD 20)
endif()
