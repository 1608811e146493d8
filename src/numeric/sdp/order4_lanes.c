#define SDP_ORDER 4
#define SDP_KERNEL LANES_NAME(sdp_order4)
#include "numeric/sdp/method.h"
