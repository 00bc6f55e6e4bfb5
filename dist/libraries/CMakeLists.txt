# The player's libraries for the archives, from the folder that dist/sources fills.
cmake_minimum_required(VERSION 3.16)
project(libraries C)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

# The player needs a window, input and a renderer. On Linux, SDL loads X11 and OpenGL only when it opens one.
foreach(part SHARED TEST AUDIO JOYSTICK HAPTIC HIDAPI SENSOR POWER LOCALE MISC OPENGLES VULKAN WAYLAND KMSDRM RPI VIVANTE
             OFFSCREEN DBUS IBUS LIBSAMPLERATE WASAPI XINPUT CCACHE)
  set(SDL_${part} OFF CACHE BOOL "")
endforeach()
if(WIN32)
  set(SDL_OPENGL OFF CACHE BOOL "")
endif()
set(SDL2_DISABLE_SDL2MAIN ON CACHE BOOL "")
set(SDL2_DISABLE_INSTALL OFF CACHE BOOL "")
add_subdirectory(${SOURCES}/libsdl2 sdl2)

add_library(SDL2_gfx STATIC ${SOURCES}/libsdl2-gfx/SDL2_gfxPrimitives.c ${SOURCES}/libsdl2-gfx/SDL2_rotozoom.c)
target_link_libraries(SDL2_gfx PRIVATE SDL2-static)
install(TARGETS SDL2_gfx)
install(FILES ${SOURCES}/libsdl2-gfx/SDL2_gfxPrimitives.h DESTINATION include/SDL2)

# FreeType with TrueType alone, in one library with SDL2_ttf.
set(freetype ${SOURCES}/freetype)
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/font_modules.h CONTENT "FT_USE_MODULE(FT_Driver_ClassRec, tt_driver_class)
FT_USE_MODULE(FT_Module_Class, sfnt_module_class)
FT_USE_MODULE(FT_Module_Class, psnames_module_class)
FT_USE_MODULE(FT_Module_Class, autofit_module_class)
FT_USE_MODULE(FT_Renderer_Class, ft_smooth_renderer_class)
")
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/font_options.h CONTENT "#include <freetype/config/ftoption.h>
#undef FT_CONFIG_OPTION_USE_ZLIB
")
set(freetype_sources base/ftbase base/ftsystem base/ftinit base/ftdebug base/ftglyph base/ftbitmap base/ftstroke base/ftmm
                     truetype/truetype sfnt/sfnt psnames/psnames autofit/autofit smooth/smooth)
list(TRANSFORM freetype_sources REPLACE "(.+)" "${freetype}/src/\\1.c")
add_library(SDL2_ttf STATIC ${SOURCES}/libsdl2-ttf/SDL_ttf.c ${freetype_sources})
target_include_directories(SDL2_ttf PRIVATE ${freetype}/include ${PROJECT_BINARY_DIR})
target_compile_definitions(SDL2_ttf PRIVATE FT2_BUILD_LIBRARY "FT_CONFIG_MODULES_H=<font_modules.h>"
                                            "FT_CONFIG_OPTIONS_H=<font_options.h>")
target_link_libraries(SDL2_ttf PRIVATE SDL2-static)
install(TARGETS SDL2_ttf)
install(FILES ${SOURCES}/libsdl2-ttf/SDL_ttf.h DESTINATION include/SDL2)

file(GLOB png_sources ${SOURCES}/libpng1.6/png*.c)
list(FILTER png_sources EXCLUDE REGEX "/pngtest\\.c$")
configure_file(${SOURCES}/libpng1.6/scripts/pnglibconf.h.prebuilt png/pnglibconf.h COPYONLY)
add_library(png STATIC ${png_sources})
target_include_directories(png PRIVATE ${PROJECT_BINARY_DIR}/png)
target_compile_definitions(png PRIVATE PNG_ARM_NEON_OPT=0)
set(gif_sources egif_lib.c gif_err.c gif_hash.c gifalloc.c openbsd-reallocarray.c)
list(TRANSFORM gif_sources PREPEND ${SOURCES}/giflib/)
add_library(gif STATIC ${gif_sources})
install(TARGETS png gif)
install(FILES ${SOURCES}/libpng1.6/png.h ${SOURCES}/libpng1.6/pngconf.h
              ${PROJECT_BINARY_DIR}/png/pnglibconf.h ${SOURCES}/giflib/gif_lib.h DESTINATION include)

set(lua ${SOURCES}/lua5.4/src)
file(GLOB lua_sources ${lua}/*.c)
list(FILTER lua_sources EXCLUDE REGEX "/luac?\\.c$")
if(WIN32)
  add_library(lua54 SHARED ${lua_sources})
  set_target_properties(lua54 PROPERTIES PREFIX "" DEFINE_SYMBOL LUA_BUILD_AS_DLL)
  add_executable(lua ${lua}/lua.c)
  target_link_libraries(lua lua54)
  install(TARGETS lua)
else()
  add_library(lua54 STATIC ${lua_sources})
  target_compile_definitions(lua54 PRIVATE LUA_USE_LINUX)
  # Debian's luaconf.h includes this, for a search path.
  set(multiarch ${PROJECT_BINARY_DIR}/lua5.4-deb-multiarch.h)
  file(GENERATE OUTPUT ${multiarch} CONTENT "#define DEB_HOST_MULTIARCH \"${CMAKE_LIBRARY_ARCHITECTURE}\"\n")
  target_include_directories(lua54 PRIVATE ${PROJECT_BINARY_DIR})
  install(FILES ${multiarch} DESTINATION include/lua5.4)
endif()
target_compile_definitions(lua54 PRIVATE LUA_COMPAT_5_3)
install(TARGETS lua54)
install(FILES ${lua}/lua.h ${lua}/luaconf.h ${lua}/lauxlib.h ${lua}/lualib.h DESTINATION include/lua5.4)
