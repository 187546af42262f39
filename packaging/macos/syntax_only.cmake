# Has the compiler check each file and make no code, and links nothing. `check-portable apple` needs
# that, because Debian's libraries are built with other types than a Mac's.
set(CMAKE_CXX_COMPILE_OBJECT
    "<CMAKE_CXX_COMPILER> <DEFINES> <INCLUDES> <FLAGS> -fsyntax-only <SOURCE>" "touch <OBJECT>")
foreach(rule LINK_EXECUTABLE CREATE_SHARED_MODULE CREATE_STATIC_LIBRARY)
    set(CMAKE_CXX_${rule} "touch <TARGET>")
endforeach()
add_compile_options(-stdlib=libc++ "SHELL:-include ${CMAKE_CURRENT_LIST_DIR}/integer_types.h")
