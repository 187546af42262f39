# Adds the changelog that Debian requires to the staged package.
set(changelog ${CPACK_TEMPORARY_DIRECTORY}/usr/share/doc/chirpscope/changelog)
execute_process(COMMAND date -R OUTPUT_VARIABLE date)
file(WRITE ${changelog} "chirpscope (${CPACK_PACKAGE_VERSION}) stable; urgency=medium

  * Built from source. The repository's commits list the changes.

 -- ${CPACK_DEBIAN_PACKAGE_MAINTAINER}  ${date}")
execute_process(COMMAND gzip -9nf ${changelog} COMMAND_ERROR_IS_FATAL ANY)
