#include "view/best/findings.h"

#include <string.h>

#include "base/memory.h"
#include "view/best/record.h"

/* Refinement starts from the same regions however few are listed. */
enum { REGIONS_TO_REFINE = 64 };

static bool open_objectives(const char *const *paths, size_t count, Wish wish, Findings *findings,
                            Error *error) {
  findings->objectives = allocate(count, sizeof *findings->objectives);
  for (size_t k = 0; k < count; k++) {
    Objective *objective = &findings->objectives[k];
    Atlas *atlas = atlas_open(paths[k], error);
    if (!atlas) {
      return false;
    }
    if (!objective_open(objective, atlas, &wish, error)) {
      atlas_close(atlas);
      return false;
    }
    findings->atlas_count++;
    objective_settle(objective, &wish);
  }
  return true;
}

/* PETSc starts only once. */
static bool share_solver_options(const Findings *findings, Error *error) {
  static const char *const FACTS[] = {"petsc_options", "petsc_environment"};
  const Atlas *first = findings->objectives[0].atlas;
  for (size_t k = 1; k < findings->atlas_count; k++) {
    const Atlas *other = findings->objectives[k].atlas;
    for (size_t fact = 0; fact < COUNT_OF(FACTS); fact++) {
      const char *a = atlas_fact(first, FACTS[fact]);
      const char *b = atlas_fact(other, FACTS[fact]);
      if (strcmp(a ? a : "", b ? b : "") != 0) {
        return fail_input(error, "%s and %s have different PETSc options, so refine them one at a time",
                          first->path, other->path);
      }
    }
  }
  return true;
}

/* Keeps the families in order; of equals, the earlier stays first. */
static bool add_family(Findings *findings, Family family, Error *error) {
  Atlas *atlas = family.objective->atlas;
  family.values = allocate((size_t)atlas->column_count, sizeof *family.values);
  size_t place = findings->family_count++;
  for (; place > 0 && best_beats(&family.best, &findings->families[place - 1].best); place--) {
    findings->families[place] = findings->families[place - 1];
  }
  findings->families[place] = family;
  return !family.best.is_found || record_read(atlas, family.best.point, family.values, error);
}

/* Keeps the regions if this atlas has the best point so far. */
static bool explore(const Objective *objective, const Best *bests, const Request *request, Findings *findings,
                    Refined *refined, Error *error) {
  const Best *best = bests;
  for (int m = 1; m < objective->config->member_count; m++) {
    best = best_beats(&bests[m], best) ? &bests[m] : best;
  }
  const bool leads = findings->family_count == 0 || best_beats(best, &findings->families[0].best);
  if (!best->is_found || (!leads && !request->refines)) {
    return true;
  }
  Regions regions;
  if (!regions_find(objective, best, larger(request->region_limit, REGIONS_TO_REFINE), &regions, error)) {
    return false;
  }
  const bool ok = !request->refines || refine(objective, bests, &regions, request->budget, refined, error);
  if (leads) {
    free(findings->regions.items);
    findings->regions = regions;
    findings->regions.count = smaller(regions.count, request->region_limit);
  } else {
    free(regions.items);
  }
  return ok;
}

static bool add_atlas(const Objective *objective, const Request *request, Findings *findings, Error *error) {
  const Config *config = objective->config;
  const size_t methods = (size_t)config->member_count;
  Best *bests = allocate(methods, sizeof *bests);
  Refined *refined = allocate(methods, sizeof *refined);
  bool ok = best_find_by_method(objective, bests, error) &&
            explore(objective, bests, request, findings, refined, error);
  findings->families = reallocate(findings->families, findings->family_count + methods, sizeof(Family));
  for (size_t m = 0; m < methods; m++) {
    const char *name = config->has_method_axis ? config->members[m].name : objective->atlas->name;
    const Family family = {.objective = objective, .name = name, .best = bests[m], .refined = refined[m]};
    ok = add_family(findings, family, error) && ok;
  }
  free(bests);
  free(refined);
  return ok;
}

bool findings_gather(const char *const *paths, size_t count, const Request *request, Findings *findings,
                     Error *error) {
  *findings = (Findings){0};
  bool ok = open_objectives(paths, count, request->wish, findings, error) &&
            (!request->refines || share_solver_options(findings, error));
  for (size_t k = 0; ok && k < count; k++) {
    ok = add_atlas(&findings->objectives[k], request, findings, error);
  }
  for (size_t k = 0; k < findings->family_count; k++) {
    const Family *family = &findings->families[k];
    if (family->refined.values &&
        (!findings->finest || family->refined.score > findings->finest->refined.score)) {
      findings->finest = family;
    }
  }
  return ok;
}

void findings_free(Findings *findings) {
  for (size_t k = 0; k < findings->family_count; k++) {
    free(findings->families[k].values);
    refined_free(&findings->families[k].refined);
  }
  for (size_t k = 0; k < findings->atlas_count; k++) {
    objective_close(&findings->objectives[k]);
    atlas_close(findings->objectives[k].atlas);
  }
  free(findings->families);
  free(findings->objectives);
  free(findings->regions.items);
}
