#define REAL_IS_QUAD
#define CHECK_UPPER check_upper_quad
#define CHECK_LOWER check_lower_quad
#include "analysis/bounds/check_method.h"
