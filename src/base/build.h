/* What the build system knew. It generates the definitions. */
#pragma once

extern const char BUILD_VERSION[];
extern const char BUILD_COMMIT[]; /* "unknown" outside a git checkout */
extern const char BUILD_COMPILER[];
extern const char BUILD_LIBYAML_VERSION[];
