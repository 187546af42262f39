add_library(chirpscope_ui STATIC)
set_target_properties(chirpscope_ui PROPERTIES AUTOMOC ON UNITY_BUILD_MODE GROUP)
target_link_libraries(chirpscope_ui
    PUBLIC chirpscope_render chirpscope_reports Qt6::Widgets
    PRIVATE chirpscope_batch chirpscope_demo found::qcustomplot)
chirpscope_compile_lightly(chirpscope_ui)
# Reading these again for every folder would take a third of the time.
target_precompile_headers(chirpscope_ui PRIVATE
    <algorithm> <chrono> <cmath> <deque> <functional> <map> <memory> <mutex> <optional> <set> <span>
    <QAbstractItemView> <QAction> <QApplication> <QBoxLayout> <QCheckBox> <QComboBox> <QDateTime>
    <QFileDialog> <QHeaderView> <QJsonObject> <QLabel> <QLineEdit> <QMainWindow> <QMenu>
    <QMessageBox> <QMouseEvent> <QPainter> <QPushButton> <QSettings> <QTableView> <QThreadPool>
    <QTimer> <QToolButton> <QUndoStack>)

# In a unity build each folder is one file. A feature's CMakeLists.txt names what else it links.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
if(WIN32)
    list(FILTER sources EXCLUDE REGEX "/speaker.cpp$")
else()
    list(FILTER sources EXCLUDE REGEX "/speaker_windows.cpp$")
endif()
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
