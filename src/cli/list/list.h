/* The methods, the problems and the analyses. Both write to standard output. */
#pragma once

void list_as_text(void);
void list_as_json(void);
