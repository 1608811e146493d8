#define SDP_ORDER 3
#define SDP_KERNEL LANES_NAME(sdp_order3)
#include "numeric/sdp/method.h"
