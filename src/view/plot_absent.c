/* Takes the place of view/plot/ in a build without Cairo and Pango. */
#include "view/plot/plot.h"

static bool fail_absent(Error *error) {
  return fail_runtime(error, "this rkatlas was built without Cairo and Pango, which plot needs; install them "
                             "(Debian: libpango1.0-dev) and build with -DRKATLAS_FIGURES=ON, or use "
                             "'rkatlas report', which needs neither");
}

bool plot_atlas(Atlas *atlas, const PlotRequest *request, Error *error) {
  (void)atlas;
  (void)request;
  return fail_absent(error);
}

bool plot_method(const Config *config, const double *inputs, const PlotRequest *request, Error *error) {
  (void)config;
  (void)inputs;
  (void)request;
  return fail_absent(error);
}
