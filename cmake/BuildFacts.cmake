# Run at every build: writes the definitions of base/build.h to OUTPUT, touching it only if they change.
set(commit unknown)
if(EXISTS "${SOURCE}/.git")
  execute_process(COMMAND git describe --always --abbrev=12 --dirty --exclude=* WORKING_DIRECTORY "${SOURCE}"
                  OUTPUT_VARIABLE described OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  if(described)
    set(commit ${described})
  endif()
endif()
file(CONFIGURE OUTPUT "${OUTPUT}" CONTENT [[
#include "base/build.h"

const char BUILD_VERSION[] = "@VERSION@";
const char BUILD_COMMIT[] = "@commit@";
const char BUILD_COMPILER[] = "@COMPILER@";
const char BUILD_LIBYAML_VERSION[] = "@LIBYAML@";
]] @ONLY)
