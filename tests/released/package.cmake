# Installs today's build, and finds it as the programs of a release do.
cmake_minimum_required(VERSION 3.16)
include(${CMAKE_CURRENT_LIST_DIR}/support.cmake)
get_filename_component(released ${RELEASE} NAME)
string(REGEX REPLACE "-.*" "" released ${released}) # a commit may follow the number

# Naming the component leaves the manifest of a real install alone; DESTDIR also catches absolute folders.
set(ENV{DESTDIR} ${WORK})
run(${CMAKE_COMMAND} --install ${BUILD} --prefix /prefix --component Unspecified)
file(GLOB_RECURSE version_file ${WORK}/steer-config-version.cmake)
get_filename_component(package ${version_file} DIRECTORY)

foreach(example IN LISTS EXAMPLES)
  string(REPLACE - _ program ${example})
  run(${configure} -S ${RELEASE}/examples/${example} -B ${WORK}/${example} -Dsteer_DIR=${package} "-DCMAKE_C_FLAGS=${FLAGS}")
  run(${CMAKE_COMMAND} --build ${WORK}/${example})
  run(${WORK}/${example}/${program})
endforeach()

# Today's rule, as a release numbered `installed` would carry it.
function(expect_request wanted installed outcome)
  set(folder ${WORK}/${wanted}-of-${installed})
  file(READ ${version_file} rule)
  string(REPLACE "\"${VERSION}\"" "\"${installed}\"" rule "${rule}")
  file(WRITE ${folder}/steer-config-version.cmake "${rule}")
  file(WRITE ${folder}/steer-config.cmake "")
  find_package(steer ${wanted} QUIET CONFIG PATHS ${folder} NO_DEFAULT_PATH)
  unset(steer_DIR CACHE)
  if(steer_FOUND AND outcome STREQUAL "refused" OR NOT steer_FOUND AND outcome STREQUAL "found")
    message(SEND_ERROR "find_package(steer ${wanted}) with ${installed} installed should be ${outcome}")
  endif()
endfunction()

string(REGEX MATCH "^[0-9]+" major ${released})
expect_request(${released} ${VERSION} found)
expect_request(${released} ${major}.999.0 found)
expect_request(${released} 999.0.0 found)
expect_request(${VERSION}.1 ${VERSION} refused)
