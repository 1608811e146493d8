/* What the parts of the loader share. */
#pragma once

#include <yaml.h>

#include "config/yaml/node.h"

/* Reads the document with tab stops this far apart. */
bool load_with_tabs(const Source *source, size_t tab_width, Arena *arena, Node *root, Error *error);

/* Explains why libyaml gave up. Always false. */
bool fail_syntax(const yaml_parser_t *parser, const Source *source, size_t tab_width, Error *error);
