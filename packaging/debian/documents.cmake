# Adds to the staged package the changelog that Debian requires, and the notices of the libraries
# that are compiled into the programs.
set(documents ${CPACK_TEMPORARY_DIRECTORY}/usr/share/doc/chirpscope)

foreach(package libcli11-dev libeigen3-dev libfast-float-dev)
    configure_file(/usr/share/doc/${package}/copyright ${documents}/licences/${package}.txt COPYONLY)
endforeach()

set(changelog ${documents}/changelog)
execute_process(COMMAND date -R OUTPUT_VARIABLE date)
file(WRITE ${changelog} "chirpscope (${CPACK_PACKAGE_VERSION}) stable; urgency=medium

  * Built from source. The repository's commits list the changes.

 -- ${CPACK_DEBIAN_PACKAGE_MAINTAINER}  ${date}")
execute_process(COMMAND gzip -9nf ${changelog} COMMAND_ERROR_IS_FATAL ANY)
