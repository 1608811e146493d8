/* Methods with equal nodes. On a problem y' = L(t) y such stages share their Z, so a bound that treats them
 * as independent can be infinite for a stable method. */
#pragma once

#include "analysis/bounds/relation.h"

/* The stages whose node is that of this one, itself among them. */
StageSet stages_at_node(const Method *method, int stage);

/* Whether a search finds scalars z_i in the left half-plane that agree on equal nodes, and towards which the
 * norm behind BOUND_BSI or BOUND_BS grows without bound. */
bool has_confluent_witness(const Method *method, BoundKind kind);
