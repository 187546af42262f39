file(GLOB icons CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/resources/icons/*.svg)
add_library(chirpscope_ui STATIC
    jobs/job.cpp jobs/tile_filler.cpp model/event_list.cpp model/event_values.cpp model/presets.cpp
    model/region_model.cpp model/workspace.cpp panels/energy_plots.cpp panels/events_model.cpp
    panels/events_table.cpp panels/measurement_panel.cpp panels/settings_form.cpp
    panels/settings_panel.cpp panes/boundary_edits.cpp
    panes/focus_pane.cpp panes/main_spectrogram.cpp
    panes/overview_strip.cpp panes/pane_canvas.cpp panes/pane_model.cpp panes/pane_strip.cpp
    panes/spectrogram_area.cpp panes/waveform_strip.cpp plot/box_layer.cpp plot/canvas.cpp
    plot/grip.cpp plot/interactive_canvas.cpp plot/label_editor.cpp plot/painting.cpp
    plot/plot_style.cpp plot/spectrogram_canvas.cpp plot/tile_feed.cpp style/theme.cpp
    style/widgets.cpp window/commands.cpp window/export_dialog.cpp window/file_commands.cpp
    window/help_dialogs.cpp window/main_window.cpp window/notice_bar.cpp window/preset_box.cpp
    window/status_bar.cpp window/table_commands.cpp window/tool_bar.cpp window/view_commands.cpp
    window/welcome_page.cpp model/observed.h)
set_target_properties(chirpscope_ui PROPERTIES AUTOMOC ON)
target_link_libraries(chirpscope_ui
    PUBLIC chirpscope_render chirpscope_reports Qt6::Widgets
    PRIVATE chirpscope_demo Qt6::Svg Qt6::PrintSupport QCustomPlotQt6::QCustomPlotQt6)
qt_add_resources(chirpscope_ui resources PREFIX / BASE ${PROJECT_SOURCE_DIR}/resources
    FILES ${icons} ${PROJECT_SOURCE_DIR}/resources/presets.json)
chirpscope_compile_lightly(chirpscope_ui)
