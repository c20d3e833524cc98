# The Python package. The build tree has it in python/, and pip installs it into a wheel.

execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/wifi_policing)
sources_of(python_sources python)
take_unit(episodes 2 python_sources python_units "/(rules|episode|bind-episodes)\\.cc")
take_unit(bindings 1 python_sources python_units ".")
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${python_units})
target_link_libraries(_core PRIVATE wifi-policing-command fmt::fmt Threads::Threads)
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package} INSTALL_RPATH $ORIGIN/lib)
nanobind_add_stub(_core-stub MODULE _core OUTPUT ${package}/_core.pyi PYTHON_PATH ${package}
                  DEPENDS _core)

if(NOT SKBUILD)
  file(MAKE_DIRECTORY ${package}/bin)
  file(GLOB files CONFIGURE_DEPENDS src/python/wifi_policing/*.* src/python/wifi_policing/envs)
  foreach(file ${files})
    get_filename_component(name ${file} NAME)
    file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC)
  endforeach()
  file(CREATE_LINK ${PROJECT_BINARY_DIR}/wifi-policing ${package}/bin/wifi-policing SYMBOLIC)
  return()
endif()

# A wheel carries every library but those of C and C++. They find each other by the RPATH of what
# loads them, which a RUNPATH would not allow.
foreach(target _core ${installed_targets})
  target_link_options(${target} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--disable-new-dtags>)
endforeach()
set_target_properties(${installed_targets} PROPERTIES INSTALL_RPATH "$ORIGIN/../lib")
install(TARGETS _core DESTINATION .)
install(FILES ${package}/_core.pyi DESTINATION .)
install(TARGETS ${installed_targets} RUNTIME DESTINATION bin LIBRARY DESTINATION lib)
install(CODE [[
  file(GET_RUNTIME_DEPENDENCIES EXECUTABLES $<TARGET_FILE:wifi-policing-main>
       RESOLVED_DEPENDENCIES_VAR libraries
       PRE_EXCLUDE_REGEXES "^(ld-linux|lib(c|m|dl|rt|pthread|gcc_s|stdc\\+\\+)\\.)")
  list(FILTER libraries EXCLUDE REGEX "/libwifi-policing[^/]*$")
  foreach(library ${libraries})
    get_filename_component(name ${library} NAME)
    file(COPY_FILE ${library} ${CMAKE_INSTALL_PREFIX}/lib/${name})
  endforeach()
]])
install_data(share/wifi-policing)
