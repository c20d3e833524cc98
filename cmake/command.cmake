# The command: a library with all of it, so that users can add their own parts, and its main().

sources_of(command_sources host input scenario result engine sweep study cli)
list(REMOVE_ITEM command_sources src/cli/main.cc)
if(ns3_FOUND)
  list(REMOVE_ITEM command_sources src/engine/without-ns3.cc)
  set(ns3_for_command ns3::libapplications ns3::libinternet)
else()
  list(FILTER command_sources EXCLUDE REGEX ${needs_ns3})
endif()

list(APPEND command_sources compat/engine/slot/cell.cc)

take_unit(site 2 command_sources command_units "/slot/site/")
take_unit(cell 2 command_sources command_units "/slot/cell[/.]")
# Their loops are short and seldom wide, so GCC's usual care for loops costs them up to a tenth.
set_property(SOURCE ${PROJECT_BINARY_DIR}/units/site.cc ${PROJECT_BINARY_DIR}/units/cell.cc APPEND
             PROPERTY COMPILE_OPTIONS "$<$<CXX_COMPILER_ID:GNU>:-fira-region=one;-fno-tree-vectorize>")
take_unit(engines 2 command_sources command_units
          "/engine/(slot/|analytic/|[^/]*$)|/(scenario|standard|station-script|delay-histogram)\\.cc")
take_unit(ns3-engine 1 command_sources command_units "/engine/ns3/")
take_unit(tables 0 command_sources cold_units "/(scenario/keys|result/report|input/document)\\.cc")
take_unit(reading 1 command_sources command_units "^src/(input|scenario)/")
take_unit(results 1 command_sources command_units "^src/(result|sweep)/")
take_unit(studies 0 command_sources cold_units "^src/(host|study)/")
take_unit(cli 0 command_sources cold_units ".")
add_library(wifi-policing-command SHARED ${command_units} ${cold_units})
keep_own_templates(wifi-policing-command)
add_library(wifi-policing::command ALIAS wifi-policing-command)
set_target_properties(wifi-policing-command PROPERTIES EXPORT_NAME command)
target_include_directories(wifi-policing-command
  PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src>
         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/wifi-policing>
  INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/compat>)
target_include_directories(wifi-policing-command SYSTEM
  PRIVATE ${CLI11_INCLUDE_DIR} ${TOML_INCLUDE_DIR})
target_link_libraries(wifi-policing-command
  PUBLIC wifi-policing
  PRIVATE ${ns3_for_command} Boost::headers fmt::fmt
          nlohmann_json::nlohmann_json Threads::Threads ${CMAKE_DL_LIBS})
target_compile_definitions(wifi-policing-command PRIVATE
  WIFI_POLICING_VERSION="${PROJECT_VERSION}" WIFI_POLICING_NS3_VERSION="${ns3_VERSION}")

add_executable(wifi-policing-main src/cli/main.cc)
set_target_properties(wifi-policing-main PROPERTIES OUTPUT_NAME wifi-policing EXPORT_NAME program)
target_link_libraries(wifi-policing-main PRIVATE wifi-policing-command)
list(APPEND installed_targets wifi-policing-command wifi-policing-main)

# The build tree holds the data where an installed copy does.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/wifi-policing)
foreach(folder examples scripts)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder}
       ${PROJECT_BINARY_DIR}/share/wifi-policing/${folder} SYMBOLIC)
endforeach()
