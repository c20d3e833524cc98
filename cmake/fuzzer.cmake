# The libFuzzer target, from the reader's own sources so that only they are instrumented.
sources_of(reader_sources strategy input scenario)
add_executable(fuzz-reader test/fuzz/fuzz-reader.cc src/sweep/grid.cc src/sweep/axis-values.cc
               ${reader_sources})
foreach(name driver/policing-control-law driver/policing-estimator driver/policing-virtual-mac
             theory/policing-backoff theory/policing-portable-math
             theory/policing-stage-correlation)
  target_sources(fuzz-reader PRIVATE src/${name}.cc)
endforeach()
target_include_directories(fuzz-reader PRIVATE src ${PROJECT_BINARY_DIR}/include)
target_compile_options(fuzz-reader PRIVATE -O2 -fsanitize=fuzzer)
target_link_options(fuzz-reader PRIVATE -fsanitize=fuzzer)
target_link_libraries(fuzz-reader fmt::fmt Eigen3::Eigen)
