#pragma once

// A file of vector kernels is compiled once for each instruction set, and Highway picks one at run time. Such
// a file includes this before Highway's own headers.

#include <hwy/detect_compiler_arch.h>

// Vectors whose length is unknown to the compiler have no operators. Those processors have NEON, or get plain
// numbers.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#endif
