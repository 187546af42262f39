# What is installed, and the Debian package.

if(APPLE)
    include(macos/bundle.cmake)
    return()
endif()

install(TARGETS chirpscope chirpscope-cli chirpscope-figures
    RUNTIME DESTINATION bin LIBRARY DESTINATION ${CHIRPSCOPE_MODULES})
set(documents share/doc/chirpscope)
install(FILES debian/copyright ${PROJECT_SOURCE_DIR}/README.md DESTINATION ${documents})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${documents})
if(WIN32)
    return()
endif()

# Made on request only, because it takes bash and awk.
set(reference ${CMAKE_CURRENT_BINARY_DIR}/reference)
add_custom_command(OUTPUT ${reference}/man1/chirpscope.1.gz
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/write-reference ${reference}
            $<TARGET_FILE:chirpscope> $<TARGET_FILE:chirpscope-cli>
    DEPENDS write-reference plain-help.awk manual-page.awk completion.awk chirpscope chirpscope-cli
    COMMENT "Writing manual pages and completion from --help")
add_custom_target(chirpscope-reference DEPENDS ${reference}/man1/chirpscope.1.gz)
install(DIRECTORY ${reference}/man1 DESTINATION share/man OPTIONAL)
install(DIRECTORY ${reference}/completions DESTINATION share/bash-completion OPTIONAL)

install(FILES desktop/chirpscope.desktop DESTINATION share/applications)
install(FILES desktop/chirpscope.xml DESTINATION share/mime/packages)
install(FILES desktop/org.chirpscope.Chirpscope.metainfo.xml DESTINATION share/metainfo)
install(FILES ${PROJECT_SOURCE_DIR}/resources/icons/chirpscope.svg
    DESTINATION share/icons/hicolor/scalable/apps)

install(PROGRAMS slurm-survey DESTINATION ${documents}/examples OPTIONAL)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME chirpscope)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_SOURCE_DIR}/debian/package.cmake)
set(CPACK_CHIRPSCOPE_SOURCE ${PROJECT_SOURCE_DIR})
include(CPack)
