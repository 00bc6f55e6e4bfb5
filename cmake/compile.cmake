# How Steer's own targets are compiled. Nothing here reaches a project that includes Steer.
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_UNITY_BUILD OFF) # the kernels compile the same headers, each at its own width

# The compiler is asked, since -m32 and cross builds leave CMAKE_SYSTEM_PROCESSOR misleading.
include(CheckSymbolExists)
check_symbol_exists(__i386__ "" steer_is_x86_32)
check_symbol_exists(__x86_64__ "" steer_is_x86_64)

if(STEER_SANITIZE)
  add_compile_options(-fsanitize=${STEER_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer -g -UNDEBUG)
  # GCC would spend minutes on the debug information of each kernel, and then drop it.
  add_compile_options($<$<COMPILE_LANG_AND_ID:C,GNU>:-fno-var-tracking-assignments>)
  add_link_options(-fsanitize=${STEER_SANITIZE})
endif()

function(steer_compile target)
  if(MSVC)
    target_compile_options(${target} PRIVATE /fp:precise /utf-8 "/FI${PROJECT_SOURCE_DIR}/src/core/base/floats.h")
    return()
  endif()
  # Equal bits everywhere rest on these, whatever flags a parent project has set.
  target_compile_options(${target} PRIVATE -fno-fast-math -ffp-contract=off -fno-math-errno -fno-trapping-math)
  target_compile_definitions(${target} PRIVATE STEER_HAS_FLOAT_FLAGS)
  if(steer_is_x86_32 OR steer_is_x86_64)
    target_compile_options(${target} PRIVATE -msse2 -mfpmath=sse) # x87 rounds otherwise
  endif()
  if(STEER_OPTIMIZE)
    set(optimized $<OR:$<CONFIG:Release>,$<CONFIG:RelWithDebInfo>,$<CONFIG:MinSizeRel>>)
    target_compile_options(${target} PRIVATE $<$<NOT:${optimized}>:-O3>)
  endif()
  if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    target_compile_options(${target} PRIVATE -fno-plt)
  endif()
  target_compile_options(${target} PRIVATE $<$<C_COMPILER_ID:GNU>:-fno-single-precision-constant>)
  # GCC's vectorizer can fuse a multiply and an add in spite of -ffp-contract=off, where the target has that.
  if(CMAKE_C_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    target_compile_options(${target} PRIVATE -mno-fma -mno-fma4 -mno-avx512f)
    target_compile_options(${target} PRIVATE -mstringop-strategy=libcall) # `rep stos` is slow on small records
  elseif(CMAKE_C_COMPILER_ID STREQUAL "GNU")
    target_compile_options(${target} PRIVATE -fno-tree-slp-vectorize)
  endif()
  if(STEER_STRICT)
    target_compile_options(${target} PRIVATE -Werror -Wall -Wextra -Wpedantic -Wconversion -Wshadow
                                             -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla)
  endif()
endfunction()

# Compiles files into a target, as `const steer_embedded <symbol>[]`.
function(steer_embed target symbol)
  set(output ${CMAKE_CURRENT_BINARY_DIR}/${symbol}.c)
  add_custom_command(
    OUTPUT ${output}
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=${output} -DSYMBOL=${symbol} "-DFILES=${ARGN}" -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    DEPENDS ${ARGN} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    VERBATIM)
  target_sources(${target} PRIVATE ${output})
endfunction()
