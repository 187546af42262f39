file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(chirpscope_tables STATIC ${sources})
target_link_libraries(chirpscope_tables
    PUBLIC chirpscope_audio chirpscope_document PRIVATE chirpscope_calls found::minizip found::xlsxwriter)
target_compile_definitions(chirpscope_tables PRIVATE CHIRPSCOPE_VERSION="${PROJECT_VERSION}")

# In a unity build, the files that begin with one of these words are compiled together.
set_target_properties(chirpscope_tables PROPERTIES UNITY_BUILD_MODE GROUP)
foreach(source ${sources})
    cmake_path(GET source FILENAME name)
    set(group text)
    if(name MATCHES "^(project|recovery|journal|event_files|label_file)")
        set(group project)
    elseif(name MATCHES "^(xlsx|textgrid|zip|xml|sonic|elan|json)")
        set(group formats)
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
# Windows' header must not reach the others.
set_source_files_properties(named_encoding.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION "${WIN32}")
