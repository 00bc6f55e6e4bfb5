file(GLOB sources CONFIGURE_DEPENDS *.c)
file(GLOB parts CONFIGURE_DEPENDS lua/*.lua)


# Neither target links Lua: the host brings its own.
add_library(steer_lua STATIC ${sources})
add_library(steer::lua ALIAS steer_lua)
set_target_properties(steer_lua PROPERTIES EXPORT_NAME lua)
steer_compile(steer_lua)
steer_embed(steer_lua steer_lua_parts ${parts})
target_include_directories(steer_lua PRIVATE . PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_include_directories(steer_lua SYSTEM PUBLIC "$<BUILD_INTERFACE:${lua_includes}>")
target_link_libraries(steer_lua PUBLIC steer_core)

add_library(steer_module MODULE entry.c)
steer_compile(steer_module)
target_compile_definitions(steer_module PRIVATE STEER_MODULE)
target_link_libraries(steer_module PRIVATE steer_lua)
set_target_properties(steer_module PROPERTIES PREFIX "" OUTPUT_NAME steer LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(APPLE)
  target_link_options(steer_module PRIVATE -undefined dynamic_lookup)
elseif(WIN32)
  target_link_libraries(steer_module PRIVATE ${lua_libraries}) # a DLL must name its host's Lua
endif()
