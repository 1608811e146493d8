#define CHECK_UPPER check_upper_double
#define CHECK_LOWER check_lower_double
#include "analysis/bounds/check_method.h"
