#define SDP_ORDER 8
#define SDP_KERNEL LANES_NAME(sdp_order8)
#include "numeric/sdp/method.h"
