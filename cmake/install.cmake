# cmake --install, and a Debian package from cpack.

include(CMakePackageConfigHelpers)

set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/wifi-policing)

install(TARGETS ${installed_targets} EXPORT wifi-policing-targets)
install(FILES ${policing_headers} ${flat_headers}/wifi-policing-module.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
if(ns3_FOUND)
  install(FILES ${flat_headers}/policing-ns3-release.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
endif()
list(REMOVE_ITEM public_headers ${policing_headers})
foreach(header ${public_headers})
  string(REGEX REPLACE "^src/(.*)/[^/]*$" "\\1" folder ${header})
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/wifi-policing/${folder})
endforeach()
install(DIRECTORY compat/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/wifi-policing
        FILES_MATCHING PATTERN *.h)
install_data(${CMAKE_INSTALL_DATADIR}/wifi-policing)
install(FILES README.md CITATION.cff CONTRIBUTING.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

install(EXPORT wifi-policing-targets NAMESPACE wifi-policing:: DESTINATION ${cmake_folder})
write_basic_package_version_file(wifi-policing-config-version.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/wifi-policing-config.cmake.in wifi-policing-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/wifi-policing-config.cmake cmake/find-ns3.cmake
              ${PROJECT_BINARY_DIR}/wifi-policing-config-version.cmake DESTINATION ${cmake_folder})

# Relative to the file itself, so that it holds for whatever prefix it is installed under.
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig
     ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(pc_ns3_flags "")
set(pc_ns3_libraries "")
if(ns3_FOUND)
  foreach(module wifi applications internet mobility propagation network core)
    string(REPLACE MODULE ${module} library "${ns3_LIBRARY_NAME}")
    if(NOT library)
      set(library -lns3-${module})
    endif()
    string(APPEND pc_ns3_libraries " ${library}")
  endforeach()
endif()
if(ns3_LIBRARY_DIR)
  set(pc_ns3_flags " -I${ns3_INCLUDE_DIR}")
  string(APPEND pc_ns3_libraries " -Wl,-rpath,${ns3_LIBRARY_DIR}")
endif()
if(ns3_CXX_STANDARD GREATER 17)
  string(APPEND pc_ns3_flags " -std=c++${ns3_CXX_STANDARD}")
endif()
configure_file(cmake/wifi-policing.pc.in wifi-policing.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/wifi-policing.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The wifi-policing maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Debian's CMake files for ns-3 name paths from packages that libns3-dev does not pull in.
string(JOIN ", " CPACK_DEBIAN_PACKAGE_DEPENDS
       libns3-dev ns3 libgsl-dev libsqlite3-dev libxml2-dev libpython3-dev libboost-dev
       python3-matplotlib python3-pandas)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "slurm-client, tshark")
include(CPack)
