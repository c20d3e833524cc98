foreach(example wifi-policing-halved-cwmin wifi-policing-type-names wifi-policing-options
                wifi-policing-two-links)
  if(COMMAND build_lib_example)
    build_lib_example(
      NAME ${example}
      SOURCE_FILES ${example}.cc
      LIBRARIES_TO_LINK ${libwifi-policing} ${libapplications} ${libinternet} ${libmobility}
    )
  else()
    add_executable(${example} ${example}.cc)
    target_link_libraries(${example} wifi-policing::wifi-policing ns3::libapplications)
  endif()
endforeach()

if(TARGET wifi-policing::command)
  foreach(example own-detector own-policer)
    add_executable(${example} ${example}.cc)
    target_link_libraries(${example} wifi-policing::command)
  endforeach()
endif()
