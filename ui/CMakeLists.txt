add_library(chirpscope_ui STATIC)
set_target_properties(chirpscope_ui PROPERTIES AUTOMOC ON UNITY_BUILD_MODE GROUP)
target_link_libraries(chirpscope_ui
    PUBLIC chirpscope_render chirpscope_reports Qt6::Widgets
    PRIVATE chirpscope_batch chirpscope_demo Qt6::Svg Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6)
chirpscope_compile_lightly(chirpscope_ui)

# In a unity build each folder is one file. A feature's CMakeLists.txt names what else it links.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
target_sources(chirpscope_ui PRIVATE ${sources} model/observed.h)
add_subdirectory(features)

file(GLOB_RECURSE layered CONFIGURE_DEPENDS *.h ${PROJECT_SOURCE_DIR}/core/*.h
    ${PROJECT_SOURCE_DIR}/core/*.cpp)
add_custom_command(OUTPUT layers.checked
    COMMAND ${CMAKE_COMMAND} -P ${PROJECT_SOURCE_DIR}/packaging/layers.cmake
    COMMAND ${CMAKE_COMMAND} -E touch layers.checked
    DEPENDS ${sources} ${layered} ${PROJECT_SOURCE_DIR}/packaging/layers.cmake
    COMMENT "Checking the layering")
add_custom_target(chirpscope_layers DEPENDS layers.checked)
add_dependencies(chirpscope_ui chirpscope_layers)

file(GLOB icons CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/icons/*.svg)
qt_add_resources(chirpscope_ui resources PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources
    FILES ${icons} ${PROJECT_SOURCE_DIR}/resources/presets.json)
