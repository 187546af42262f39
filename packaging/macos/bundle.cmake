# `cmake --install` makes Chirpscope.app, with both programs and, through macdeployqt, their libraries.

set(contents Chirpscope.app/Contents)
configure_file(${CMAKE_CURRENT_LIST_DIR}/Info.plist.in Info.plist @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/Info.plist DESTINATION ${contents})
install(FILES ${CMAKE_CURRENT_LIST_DIR}/chirpscope.icns ${PROJECT_SOURCE_DIR}/LICENSE
    DESTINATION ${contents}/Resources)
install(TARGETS chirpscope chirpscope-cli chirpscope-figures
    RUNTIME DESTINATION ${contents}/MacOS LIBRARY DESTINATION ${contents}/${CHIRPSCOPE_MODULES})
# Figures are drawn with no display, and macdeployqt takes only the platform that has one.
install(IMPORTED_RUNTIME_ARTIFACTS Qt6::QOffscreenIntegrationPlugin
    LIBRARY DESTINATION ${contents}/PlugIns/platforms)
install(CODE "
    set(contents \"\${CMAKE_INSTALL_PREFIX}/${contents}\")
    execute_process(COMMAND_ERROR_IS_FATAL ANY
        COMMAND \"$<TARGET_FILE:Qt6::macdeployqt>\" \"\${CMAKE_INSTALL_PREFIX}/Chirpscope.app\" -codesign=-
            \"-executable=\${contents}/MacOS/chirpscope-cli\"
            \"-executable=\${contents}/PlugIns/platforms/libqoffscreen.dylib\"
            \"-executable=\${contents}/${CHIRPSCOPE_MODULES}/$<TARGET_FILE_NAME:chirpscope-figures>\")")
