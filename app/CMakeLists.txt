add_compile_definitions(CHIRPSCOPE_VERSION="${PROJECT_VERSION}")

# A library, so that the macros of Windows stay out of the programs' unity builds.
add_library(chirpscope_printing STATIC printing.cpp)
target_link_libraries(chirpscope_printing PUBLIC Qt6::Core)

file(GLOB commands CONFIGURE_DEPENDS cli/*_command.cpp)
add_executable(chirpscope-cli cli/arguments.cpp cli/batch_outputs.cpp cli/batch_run.cpp
    cli/console.cpp cli/example_tables.cpp cli/input_project.cpp cli/main.cpp cli/outputs.cpp
    cli/places.cpp cli/review_input.cpp cli/tables.cpp ${commands})
target_link_libraries(chirpscope-cli PRIVATE chirpscope_printing chirpscope_reports CLI11::CLI11)

# cli/figure_module.h says why it is separate.
add_library(chirpscope-figures MODULE cli/figure_module.cpp)
target_link_libraries(chirpscope-figures PRIVATE chirpscope_render)
set_target_properties(chirpscope-figures PROPERTIES
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${CHIRPSCOPE_MODULES})
target_compile_definitions(chirpscope-cli
    PRIVATE FIGURE_MODULE="../${CHIRPSCOPE_MODULES}/$<TARGET_FILE_NAME:chirpscope-figures>")
add_dependencies(chirpscope-cli chirpscope-figures)

add_executable(chirpscope WIN32 gui/desktop.cpp gui/main.cpp)
target_link_libraries(chirpscope PRIVATE chirpscope_printing chirpscope_ui CLI11::CLI11)

chirpscope_optimise(chirpscope-cli 1)
chirpscope_optimise(chirpscope 1)
