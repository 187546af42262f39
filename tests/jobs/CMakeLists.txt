# The sources rather than chirpscope_ui, so that ThreadSanitizer need not build the whole window.
chirpscope_test(jobs chirpscope_pictures)
target_sources(test_jobs PRIVATE
    ${PROJECT_SOURCE_DIR}/ui/model/job.cpp ${PROJECT_SOURCE_DIR}/ui/model/tile_filler.cpp)

if(CMAKE_CXX_FLAGS_SANITIZE MATCHES "sanitize=thread")
    target_sources(test_jobs PRIVATE qt_handovers.cpp)
    set_source_files_properties(qt_handovers.cpp PROPERTIES COMPILE_OPTIONS -fno-sanitize=thread)
    target_link_options(test_jobs PRIVATE
        LINKER:--wrap=_ZN11QThreadPool5startESt8functionIFvvEEi
        LINKER:--wrap=_ZN11QThreadPool11waitForDoneEi
        LINKER:--wrap=_ZN11QMetaObject16invokeMethodImplEP7QObjectPN9QtPrivate15QSlotObjectBaseEN2Qt14ConnectionTypeEPv)
endif()
