if(WIN32)
    set(unused features/playback/speaker.cpp)
else()
    set(unused features/playback/speaker_windows.cpp)
endif()
chirpscope_library(frame model frame/*)
chirpscope_library(ui features features/* EXCEPT ${unused})
target_link_libraries(chirpscope_frame
    PUBLIC chirpscope_render chirpscope_reports Qt6::Widgets PRIVATE found::qcustomplot)
target_link_libraries(chirpscope_ui PUBLIC chirpscope_frame chirpscope_playback
    PRIVATE found::qcustomplot $<IF:$<PLATFORM_ID:Windows>,winmm,cubeb::cubeb>)

# AUTOMOC would have moc read Qt's headers again for each of ours, which takes ten times as long.
function(chirpscope_moc target)
    file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${ARGN})
    qt_wrap_cpp(generated ${headers} OPTIONS --no-notes)
    set_source_files_properties(${generated} PROPERTIES HEADER_FILE_ONLY ON)
    list(TRANSFORM generated REPLACE ".+" "#include \"\\0\"\n" OUTPUT_VARIABLE lines)
    list(JOIN lines "" lines)
    # clang-tidy is for our own code.
    file(CONFIGURE OUTPUT ${target}_moc.cpp CONTENT "#ifndef __clang_analyzer__\n${lines}#endif\n")
    target_sources(${target} PRIVATE ${generated} ${CMAKE_CURRENT_BINARY_DIR}/${target}_moc.cpp)
endfunction()
chirpscope_moc(chirpscope_frame model/*.h frame/*.h)
chirpscope_moc(chirpscope_ui features/*.h)

foreach(target chirpscope_frame chirpscope_ui)
    chirpscope_optimise(${target} 1)
    if(NOT CMAKE_UNITY_BUILD)
        target_precompile_headers(${target} PRIVATE <QtWidgets>)
    endif()
endforeach()

file(GLOB_RECURSE layered CONFIGURE_DEPENDS *.h *.cpp ${PROJECT_SOURCE_DIR}/core/*.h
    ${PROJECT_SOURCE_DIR}/core/*.cpp)
add_custom_command(OUTPUT layers.checked
    COMMAND ${CMAKE_COMMAND} -P ${PROJECT_SOURCE_DIR}/packaging/layers.cmake
    COMMAND ${CMAKE_COMMAND} -E touch layers.checked
    DEPENDS ${layered} ${PROJECT_SOURCE_DIR}/packaging/layers.cmake
    COMMENT "Checking the layering")
add_custom_target(chirpscope_layers DEPENDS layers.checked)
add_dependencies(chirpscope_frame chirpscope_layers)

# Icons are drawn here, large enough for any screen, because Qt's SVG module is not on every system.
file(GLOB drawings CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/icons/*.svg)
foreach(drawing ${drawings})
    cmake_path(GET drawing STEM name)
    list(APPEND icons ${CMAKE_CURRENT_BINARY_DIR}/${name}.png)
    add_custom_command(OUTPUT ${name}.png DEPENDS ${drawing}
        COMMAND ${RSVG_CONVERT} --width 240 --output ${name}.png ${drawing})
endforeach()
qt_add_resources(chirpscope_ui icons PREFIX /icons BASE ${CMAKE_CURRENT_BINARY_DIR} FILES ${icons})
qt_add_resources(chirpscope_ui resources PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources
    FILES ${PROJECT_SOURCE_DIR}/resources/presets.json)
qt_add_resources(chirpscope_ui manual PREFIX /manual BASE ${PROJECT_SOURCE_DIR}
    FILES ${PROJECT_SOURCE_DIR}/README.md ${CHIRPSCOPE_MANUAL})
