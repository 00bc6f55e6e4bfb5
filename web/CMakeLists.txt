# Steer in WebAssembly, with a Lua of its own: the player, and for the tests and benchmarks an interpreter for Node.js.
cmake_minimum_required(VERSION 3.16)
project(playground C)
set(LUA_SOURCE "" CACHE PATH "The folder of Lua 5.4's lua.h and C files")

add_compile_options(-msimd128 -fno-PIC)
add_link_options(-sALLOW_MEMORY_GROWTH)

file(GLOB lua_sources ${LUA_SOURCE}/*.c)
list(FILTER lua_sources EXCLUDE REGEX "/luac?\\.c$")
add_library(lua STATIC ${lua_sources})
target_compile_definitions(lua PRIVATE LUA_COMPAT_5_3)
# Debian's luaconf.h includes this, for a search path.
file(GENERATE OUTPUT lua5.4-deb-multiarch.h CONTENT "#define DEB_HOST_MULTIARCH \"wasm\"\n")
target_include_directories(lua PUBLIC ${LUA_SOURCE} ${PROJECT_BINARY_DIR})

set(STEER_LUA_LIBRARY lua CACHE STRING "")
set(STEER_PLAYER ON CACHE BOOL "")
add_subdirectory(.. steer EXCLUDE_FROM_ALL)

# No hook reaches a runaway pattern match, so the player's string library tells its watchdog of each call.
add_library(watched_strings OBJECT ${LUA_SOURCE}/lstrlib.c)
target_link_libraries(watched_strings lua)
target_compile_options(watched_strings PRIVATE -finstrument-function-entry-bare)
target_sources(steer_player PRIVATE $<TARGET_OBJECTS:watched_strings>)

add_executable(lua_host ../tests/lua_host.c)
target_compile_definitions(lua_host PRIVATE BUILD_FOLDER="${PROJECT_BINARY_DIR}" STEER_LINKED)
target_link_libraries(lua_host steer::lua)
target_link_options(lua_host PRIVATE -sNODERAWFS -sEXIT_RUNTIME -sENVIRONMENT=node)
