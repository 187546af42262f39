# For conda-forge's compiler and libraries, in the folder CHIRPSCOPE_CONDA that `conda` has filled.
# Nothing of the system's own may be found, because it would need the system's C library.
set(conda $ENV{CHIRPSCOPE_CONDA})
set(CMAKE_C_COMPILER ${conda}/env/bin/x86_64-conda-linux-gnu-gcc)
set(CMAKE_CXX_COMPILER ${conda}/env/bin/x86_64-conda-linux-gnu-g++)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

set(CMAKE_FIND_ROOT_PATH ${conda}/env ${conda}/built ${conda}/env/x86_64-conda-linux-gnu/sysroot)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)

foreach(language C CXX)
    set(CMAKE_${language}_FLAGS_INIT "-isystem ${conda}/env/include")
endforeach()
foreach(kind EXE MODULE SHARED)
    set(CMAKE_${kind}_LINKER_FLAGS_INIT "-Wl,--as-needed -Wl,-rpath,${conda}/env/lib")
endforeach()

# The threads come from -lpthread. If Qt's search were allowed to find the flag -pthread, CMake would
# add it at the second configuration, and everything would be compiled again.
set(THREADS_HAVE_PTHREAD_ARG FALSE)
