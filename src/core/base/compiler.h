#ifndef STEER_COMPILER_H
#define STEER_COMPILER_H

/* Attributes, builtins, vectors and inline assembly. Clang for MSVC has them, but does not say so. */
#if defined(__GNUC__) || defined(__clang__)
#define HAS_GNU_C
#endif

#endif
