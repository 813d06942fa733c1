# Installs the release archive's layout in share/cover_ros, so that one script serves both.
cmake_minimum_required(VERSION 3.20)
project(cover_ros NONE)

find_package(ament_cmake REQUIRED)

get_filename_component(root "${CMAKE_CURRENT_SOURCE_DIR}" REALPATH)
get_filename_component(root "${root}" DIRECTORY)
set(home share/${PROJECT_NAME})

set(COVER_JAR "" CACHE FILEPATH "A cover.jar built earlier, for builds without Maven or a network")
if(COVER_JAR)
  set(jar "${COVER_JAR}")
elseif(EXISTS "${root}/lib/cover.jar")
  set(jar "${root}/lib/cover.jar")
else()
  set(jar "${CMAKE_CURRENT_BINARY_DIR}/maven/cover_ros/cover.jar")
  add_custom_target(jar ALL
    COMMAND "${root}/scripts/build-jar" "${CMAKE_CURRENT_BINARY_DIR}/maven"
    VERBATIM)
endif()

install(FILES "${jar}" DESTINATION ${home}/lib RENAME cover.jar)
# The roadmap that the script practises on, to make lookups start sooner.
file(GLOB sample "${root}/lib/cell.cover" "${root}/cover_core/src/test/resources/format-1/cell.cover")
install(FILES ${sample} DESTINATION ${home}/lib)
install(PROGRAMS "${root}/cover" DESTINATION ${home})
install(PROGRAMS "${root}/scripts/isolated" "${root}/scripts/xacro" DESTINATION ${home}/scripts)
foreach(script common demo java ros)
  install(FILES "${root}/scripts/${script}.sh" DESTINATION ${home}/scripts)
endforeach()
install(FILES "${root}/scripts/ros/physics.txt" "${root}/scripts/ros/xacro.txt"
  DESTINATION ${home}/scripts/ros)
install(FILES "${root}/LICENSE" "${root}/NOTICE" DESTINATION ${home})
install(DIRECTORY "${root}/config" "${root}/launch" "${root}/urdf" DESTINATION ${home}
  PATTERN __pycache__ EXCLUDE)
install(DIRECTORY python DESTINATION ${home}/cover_ros PATTERN __pycache__ EXCLUDE)
install(PROGRAMS bin/cover DESTINATION lib/${PROJECT_NAME})

ament_package()
