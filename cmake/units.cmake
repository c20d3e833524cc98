# Most of a file's time in the compiler goes on headers and templates that its neighbours need too.
# So files are compiled in a few large units, and only those that a simulation spends its time in
# are fully optimised.

option(WIFI_POLICING_UNITY "Compile many files as one unit" ON)

# take_unit(NAME LEVEL FILES UNITS PATTERN): moves the files that match from the list FILES into one
# unit, and appends that to the list UNITS. The linker keeps the first copy of a template that it
# meets, so link the units in falling order of LEVEL.
function(take_unit name level files_variable units_variable pattern)
  set(taken ${${files_variable}})
  set(left ${taken})
  list(FILTER taken INCLUDE REGEX "${pattern}")
  list(FILTER left EXCLUDE REGEX "${pattern}")
  if(WIFI_POLICING_UNITY AND taken)
    set(text "")
    foreach(file ${taken})
      string(MAKE_C_IDENTIFIER ${file} log) # ns-3 calls every file's log component g_log
      string(APPEND text "#define g_log g_log_${log}\n"
                         "#include \"${PROJECT_SOURCE_DIR}/${file}\"\n#undef g_log\n")
    endforeach()
    set(taken ${PROJECT_BINARY_DIR}/units/${name}.cc)
    file(CONFIGURE OUTPUT ${taken} CONTENT "${text}")
    # GCC takes an included file for a header, in which an unnamed namespace would be a mistake.
    set_property(SOURCE ${taken} APPEND PROPERTY COMPILE_OPTIONS
                 $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  endif()
  if(policing_sets_optimisation AND taken)
    set_property(SOURCE ${taken} APPEND PROPERTY COMPILE_OPTIONS -O${level})
  elseif(policing_simulation_flag AND level EQUAL 2 AND taken)
    set_property(SOURCE ${taken} APPEND PROPERTY COMPILE_OPTIONS ${policing_simulation_flag})
  endif()
  set(${files_variable} ${left} PARENT_SCOPE)
  set(${units_variable} ${${units_variable}} ${taken} PARENT_SCOPE)
endfunction()

# Keeps a library's quick copies of templates and the other's slow ones apart.
function(keep_own_templates target)
  set_target_properties(${target} PROPERTIES VISIBILITY_INLINES_HIDDEN ON)
  target_link_options(${target} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:-Bsymbolic-functions>)
endfunction()
