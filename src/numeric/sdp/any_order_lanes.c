#define SDP_KERNEL LANES_NAME(sdp_any_order)
#include "numeric/sdp/method.h"
