qt_add_resources(chirpscope_ui manual PREFIX /manual BASE ${PROJECT_SOURCE_DIR}
    FILES ${PROJECT_SOURCE_DIR}/README.md ${CHIRPSCOPE_MANUAL})
