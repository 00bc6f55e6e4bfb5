# The player for a browser's worker: steer.js and steer.wasm.
file(GLOB sources CONFIGURE_DEPENDS *.c)
file(GLOB parts CONFIGURE_DEPENDS lua/*.lua)
get_filename_component(desktop .. ABSOLUTE)
add_executable(steer_player ${sources} ${desktop}/guard.c)
steer_compile(steer_player)
steer_embed(steer_player steer_player_parts ${parts} ${desktop}/lua/limits.lua ${desktop}/lua/workbench.lua)
target_include_directories(steer_player PRIVATE ${desktop} ${PROJECT_SOURCE_DIR}/bindings ${PROJECT_SOURCE_DIR}/src/workbench)
target_link_libraries(steer_player PRIVATE steer_lua ${lua_libraries})
set_target_properties(steer_player PROPERTIES OUTPUT_NAME steer RUNTIME_OUTPUT_DIRECTORY ${CMAKE_BINARY_DIR})

# Each function of page.h calls its namesake in the module's `page`.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS page.h)
file(READ page.h header)
string(REGEX MATCHALL "page_[a-z_]+\\(" imports "${header}")
list(TRANSFORM imports REPLACE "page_(.+)\\(" "page_\\1: function () { return Module['page']['\\1'].apply(Module['page'], arguments) }")
string(JOIN ",\n" imports ${imports})
set(library ${CMAKE_CURRENT_BINARY_DIR}/page.js)
file(GENERATE OUTPUT ${library} CONTENT "mergeInto(LibraryManager.library, {\n${imports}\n})\n")

set_target_properties(steer_player PROPERTIES LINK_DEPENDS ${library})
target_link_options(steer_player PRIVATE --no-entry --js-library=${library} -sMODULARIZE -sENVIRONMENT=worker -sFILESYSTEM=0
                                         -sDYNAMIC_EXECUTION=0 -sEXPORTED_FUNCTIONS=_malloc,_free -sMAXIMUM_MEMORY=1GB)
