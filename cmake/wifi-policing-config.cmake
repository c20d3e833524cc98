include(CMakeFindDependencyMacro)
find_dependency(ns3 3.37)
include(${CMAKE_CURRENT_LIST_DIR}/wifi-policing-targets.cmake)
