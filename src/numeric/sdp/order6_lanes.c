#define SDP_ORDER 6
#define SDP_KERNEL LANES_NAME(sdp_order6)
#include "numeric/sdp/method.h"
