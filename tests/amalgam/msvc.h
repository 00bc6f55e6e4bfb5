/* Lets clang for MSVC use mingw-w64's headers, which need __GNUC__. Steer is then compiled without that. */
#define WIN32_LEAN_AND_MEAN
#define __USE_MINGW_ANSI_STDIO 0
#include <assert.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

#undef near
#undef far
#undef __GNUC__
