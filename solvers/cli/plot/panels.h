/* Shares the formulas out among stacked panels, so that a large one does not flatten a small one.
 */
#ifndef CLI_PANELS_H
#define CLI_PANELS_H

#include "figure.h"

enum { MOST_PANELS = 4 };

/* Free `panel_of` afterwards. */
typedef struct panels {
    size_t count;
    size_t *panel_of; /* each formula */
    extent heights[MOST_PANELS];
} panels;

/* There are at most `most`, from 1 to MOST_PANELS. */
panels arrange_panels(const figure *picture, size_t most);

#endif
