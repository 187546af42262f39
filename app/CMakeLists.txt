add_compile_definitions(CHIRPSCOPE_VERSION="${PROJECT_VERSION}")

file(GLOB commands CONFIGURE_DEPENDS cli/*_command.cpp)
add_executable(chirpscope-cli cli/arguments.cpp cli/batch_outputs.cpp cli/batch_run.cpp
    cli/console.cpp cli/example_tables.cpp cli/main.cpp cli/tables.cpp ${commands})
target_link_libraries(chirpscope-cli
    PRIVATE chirpscope_demo chirpscope_figure_style chirpscope_batch chirpscope_reports
            chirpscope_survey CLI11::CLI11)

if(LINUX AND HIGHWAY_VERSION VERSION_LESS 1.1)
    target_sources(chirpscope-cli PRIVATE cli/highway_startup.cpp)
endif()

# cli/figure_module.h says why it is separate. It lies at one place relative to the programs,
# whether they are in the build folder or installed under any prefix.
set(modules lib/chirpscope/modules)
add_library(chirpscope-figures MODULE cli/figure_module.cpp)
target_link_libraries(chirpscope-figures PRIVATE chirpscope_render)
set_target_properties(chirpscope-figures PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${modules})
target_compile_definitions(chirpscope-cli
    PRIVATE FIGURE_MODULE="../${modules}/$<TARGET_FILE_NAME:chirpscope-figures>")
add_dependencies(chirpscope-cli chirpscope-figures)

add_executable(chirpscope gui/main.cpp)
target_link_libraries(chirpscope PRIVATE chirpscope_ui CLI11::CLI11)

chirpscope_compile_lightly(chirpscope-cli)
chirpscope_compile_lightly(chirpscope)

install(TARGETS chirpscope chirpscope-cli chirpscope-figures
    RUNTIME DESTINATION bin LIBRARY DESTINATION ${modules})
