#define SDP_ORDER 5
#define SDP_KERNEL LANES_NAME(sdp_order5)
#include "numeric/sdp/method.h"
