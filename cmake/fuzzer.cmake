# The libFuzzer target, from the reader's own sources so that only they are instrumented.
add_executable(fuzz-reader test/fuzz/fuzz-reader.cc src/sweep/grid.cc src/sweep/axis-values.cc)
foreach(name consistency document input-error keys reader scenario source-text standard strategy
             strategy-kinds value writer)
  target_sources(fuzz-reader PRIVATE src/scenario/${name}.cc)
endforeach()
foreach(name driver/policing-control-law driver/policing-estimator driver/policing-virtual-mac
             theory/policing-backoff theory/policing-portable-math
             theory/policing-stage-correlation)
  target_sources(fuzz-reader PRIVATE src/${name}.cc)
endforeach()
target_include_directories(fuzz-reader PRIVATE src ${PROJECT_BINARY_DIR}/include)
target_compile_options(fuzz-reader PRIVATE -O2 -fsanitize=fuzzer)
target_link_options(fuzz-reader PRIVATE -fsanitize=fuzzer)
target_link_libraries(fuzz-reader fmt::fmt Eigen3::Eigen)
