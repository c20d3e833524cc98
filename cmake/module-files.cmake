# The files of the ns-3 module, relative to the top of the repository.
set(policing_sources)
set(policing_headers)
foreach(folder theory firmware driver model helper)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} src/${folder}/*.cc)
  file(GLOB headers CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} src/${folder}/*.h)
  list(APPEND policing_sources ${sources})
  list(APPEND policing_headers ${headers})
endforeach()

# Fused multiply-adds round differently, and results must not depend on the processor.
set(policing_exact_arithmetic -ffp-contract=off)
