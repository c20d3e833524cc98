find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(benchmark REQUIRED)

add_compile_options(-O0) # the time goes on compiling these, not on running them

# Runs a program's tests in halves, or the longest program would leave a core idle.
function(add_halves name program filter label)
  foreach(half 0 1)
    add_test(NAME ${name}-${half} ${ARGN} COMMAND ${program} --gtest_filter=${filter})
    # Property tests draw the same cases each time. Give RC_PARAMS another seed to explore.
    set_tests_properties(${name}-${half} PROPERTIES LABELS ${label} ENVIRONMENT
                         "RC_PARAMS=seed=1;GTEST_TOTAL_SHARDS=2;GTEST_SHARD_INDEX=${half}")
  endforeach()
endfunction()

# One test program for the files of some folders.
function(add_test_program name)
  list(TRANSFORM ARGN APPEND /*-test.cc OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  add_executable(${name} ${sources})
  set_target_properties(${name} PROPERTIES UNITY_BUILD ${WIFI_POLICING_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  target_compile_definitions(${name} PRIVATE TEST_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")
  target_include_directories(${name} PRIVATE .)
  target_link_libraries(${name} wifi-policing::command GTest::gmock_main rapidcheck)
  add_halves(${name} ${name} -${left_out} unit)
endfunction()

# These take minutes, so only `ctest -C long` runs them.
string(JOIN : longest *EveryKey*/ns3 *ReferenceValues*/ns3 *HalvedWindowBack*/ns3 *OwnRules*/ns3
       RobustOdds.*)
string(JOIN : long ${longest} *Asking.*/ns3 UserNetworks.* *InAUsersNetwork.*)
set(left_out ${long})
if(WIFI_POLICING_SANITIZE) # long statistical runs, through code that shorter tests cover as well
  string(JOIN : left_out ${longest} CheatSearch.Climbs* Calibration.GivesTheWanted*
         Site.AgreesWithTheCell* AnalyticEngine.IsWithinFivePercent* RobustScheme.MakesEachKind*
         RobustScheme.FlagsNoHonest* RobustScheme.BlamesNoStationThatCollides*
         RobustScheme.BlamesNoStationWhose* *Asking.ASilence*/ns3 *Asking.APauseSilences*/ns3
         *Asking.ALongPause*/ns3 *Asking.EachAnswer*/ns3 *Asking.TheSilenceEnds*/ns3
         *Asking.NoAirtime*/ns3 *Asking.TheHighestWish*/ns3 *Asking.CostsNoMore*/ns3
         *Asking.AStationWithLittle*/ns3)
  # ns-3 never frees the event from which an exception was thrown.
  string(APPEND left_out :*CannotHoldIsRefused/ns3)
endif()

add_test_program(policer-tests theory firmware driver detector strategy)
add_test_program(command-tests input scenario result sweep study)
if(ns3_FOUND)
  add_test_program(engine-tests engine engine/ns3)
else()
  add_test_program(engine-tests engine)
endif()
add_halves(long-engine-tests engine-tests ${long} long CONFIGURATIONS long)
# They start first, or one would run on alone at the end.
set_tests_properties(long-engine-tests-0 long-engine-tests-1 PROPERTIES COST 1000)

# Only built, so that it keeps compiling and clang-tidy sees it. scripts/fuzz links it.
add_library(fuzz-target OBJECT fuzz/fuzz-reader.cc)
target_link_libraries(fuzz-target wifi-policing::command)

if(ns3_FOUND)
  add_library(user-network STATIC networks/catalogue.cc networks/comparison.cc networks/simulate.cc)
  target_include_directories(user-network PUBLIC .)
  target_link_libraries(user-network wifi-policing::command)
  add_executable(user-networks networks/main.cc)
  target_link_libraries(user-networks user-network)

  add_library(user-script STATIC user-scripts/draw.cc user-scripts/play.cc)
  target_include_directories(user-script PUBLIC .)
  target_link_libraries(user-script wifi-policing::wifi-policing ns3::libapplications ns3::libinternet)
  add_executable(user-scripts user-scripts/main.cc)
  target_link_libraries(user-scripts user-script)
  add_test(NAME user-scripts COMMAND user-scripts)

  add_test_program(model-tests model helper)
  if(TARGET ns3::libconfig-store) # a tree may have been built without it
    target_link_libraries(model-tests ns3::libconfig-store)
    target_compile_definitions(model-tests PRIVATE HAS_CONFIG_STORE)
  endif()
  add_test_program(network-tests networks user-scripts)
  target_link_libraries(network-tests user-network user-script)
  add_halves(long-network-tests network-tests ${long} long CONFIGURATIONS long)

  add_test_program(wifi7-tests wifi7)
  if(ns3_VERSION MATCHES "dev" OR ns3_VERSION VERSION_GREATER_EQUAL 3.44)
    add_test(NAME wifi7-scripts COMMAND user-scripts --modern --count=4)
    add_test(NAME wifi7-example COMMAND wifi-policing-two-links)
    set_tests_properties(wifi7-example PROPERTIES PASS_REGULAR_EXPRESSION
                         "^[0-9a-f:]+ is flagged on link 1 [^\n]*\nselfish 0 Mb/s")
  endif()

  add_executable(ns3-test-suite wifi-policing-test-suite.cc wifi-policing-release-suite.cc
                 ns3-test-runner.cc)
  target_link_libraries(ns3-test-suite wifi-policing::wifi-policing)
  add_test(NAME ns3-test-suite COMMAND ns3-test-suite --suite=wifi-policing --verbose)

  file(GLOB benchmarks CONFIGURE_DEPENDS benchmark/*.cc)
  add_executable(benchmarks ${benchmarks})
  set_source_files_properties(benchmark/bare-loop-benchmark.cc PROPERTIES COMPILE_OPTIONS -O2)
  target_include_directories(benchmarks PRIVATE .)
  target_compile_definitions(benchmarks PRIVATE COMMAND="$<TARGET_FILE:wifi-policing-main>"
                                                EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
  add_dependencies(benchmarks wifi-policing-main)
  target_link_libraries(benchmarks wifi-policing::command benchmark::benchmark_main)
endif()

# Debian's Python, since the first on PATH may not see Debian's packages.
find_program(DEBIAN_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB python_tests CONFIGURE_DEPENDS cli/test_*.py)
if(WIFI_POLICING_PYTHON)
  file(GLOB package_tests CONFIGURE_DEPENDS python/test_*.py)
endif()
foreach(file ${python_tests} ${package_tests})
  set(python ${DEBIAN_PYTHON})
  if(file IN_LIST package_tests)
    set(python ${WIFI_POLICING_PYTHON})
  endif()
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME ${name} COMMAND ${python} -B -m pytest -q ${file})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT
                       "WIFI_POLICING_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${PROJECT_BINARY_DIR}/python")
endforeach()
