/* What is done to the items of a list or a map once they are all read. */
#pragma once

#include "config/yaml/node.h"

/* In a flow collection YAML cuts max(a, b) at its comma. Joins such pieces again, in place. */
void collection_rejoin(Node *collection, Arena *arena);

/* Refuses repeated keys, resolves merge keys, and moves the items into the arena. */
bool collection_settle_map(Node *map, Arena *arena, Error *error);
