#include "atlas/checkpoint.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "atlas/atlas.h"
#include "atlas/head.h"
#include "atlas/lock.h"
#include "atlas/manifest.h"
#include "atlas/paths.h"
#include "atlas/splice.h"
#include "base/file.h"
#include "base/number.h"

enum { STAT_BLOCK_BYTES = 512 };

static bool holds_this_survey(const Checkpoint *checkpoint) {
  Error ignored = {0};
  Atlas *atlas = atlas_open_finished(checkpoint->atlas, &ignored);
  const char *fingerprint = atlas ? atlas_fact(atlas, "fingerprint") : NULL;
  const Layout *layout = &checkpoint->layout;
  const bool same = fingerprint && strcmp(fingerprint, layout->fingerprint.text) == 0 &&
                    (uint64_t)atlas->shard_index == layout->shard.index &&
                    (uint64_t)atlas->shard_count == layout->shard.count;
  atlas_close(atlas);
  return same;
}

static bool inspect_atlas(Checkpoint *checkpoint, Error *error) {
  struct stat about;
  if (strlen(atlas_target(checkpoint->atlas).text) > LONGEST_ATLAS_PATH || !*checkpoint->atlas) {
    return fail_input(error, "the path of the output is empty or too long");
  }
  if (stat(checkpoint->atlas, &about) != 0) {
    return checkpoint->atlas[strlen(checkpoint->atlas) - 1] != '/' ||
           fail_input(error, "the output %s is a directory; name a file", checkpoint->atlas);
  }
  if (!S_ISREG(about.st_mode)) {
    return fail_input(error, "the output %s is a directory or a device; name a file", checkpoint->atlas);
  }
  for (int i = 0; i < checkpoint->config->input_count; i++) {
    if (file_is_same(checkpoint->atlas, checkpoint->config->inputs[i].path)) {
      return fail_input(error, "the output %s is an input of the survey; choose another", checkpoint->atlas);
    }
  }
  if (checkpoint->replacement == REPLACE_ANY || about.st_size == 0) {
    return true;
  }
  if (!holds_this_survey(checkpoint)) {
    return fail_input(
        error, "%s exists, and is not the atlas of this config, these input files and these options; %s",
        checkpoint->atlas, checkpoint->remedy);
  }
  checkpoint->is_finished = checkpoint->replacement == REPLACE_NOTHING;
  return true;
}

static bool inspect_manifest(const Checkpoint *checkpoint, ManifestState state, const Manifest *manifest,
                             Error *error) {
  const Path directory = checkpoint_directory(checkpoint->atlas);
  if (state == MANIFEST_UNREADABLE) {
    return fail_runtime(error, "cannot read %s: %s", directory.text, strerror(errno));
  }
  if (checkpoint->replacement == REPLACE_ANY) {
    return true;
  }
  if (state == MANIFEST_NEWER) {
    return fail_input(
        error, "%s has format version %llu, and this rkatlas reads up to version %d; use a newer rkatlas",
        directory.text, (unsigned long long)manifest->format_version, FORMAT_VERSION);
  }
  if (state == MANIFEST_SOUND && !layout_matches(&manifest->layout, &checkpoint->layout)) {
    return fail_input(error,
                      "%s holds unfinished work of another config, input file, shard or set of options; %s",
                      directory.text, checkpoint->remedy);
  }
  return true;
}

static double bytes_on_disk(const Checkpoint *checkpoint, const char *name) {
  struct stat about;
  const bool exists = stat(checkpoint_file(checkpoint->atlas, name).text, &about) == 0;
  return exists ? STAT_BLOCK_BYTES * (double)about.st_blocks : 0;
}

static bool inspect_space(const Checkpoint *checkpoint, Error *error) {
  const double taken = bytes_on_disk(checkpoint, CHECKPOINT_DATA) +
                       bytes_on_disk(checkpoint, CHECKPOINT_HEAD) +
                       bytes_on_disk(checkpoint, CHECKPOINT_DRAFT);
  const double needed = layout_peak_bytes(&checkpoint->layout, checkpoint->config) - taken;
  const double space = file_free_space(checkpoint_directory(checkpoint->atlas).text);
  if (needed > space) {
    /* With work begun, the config is not at fault. */
    error_set(error, taken > 0 ? EXIT_FAILED : EXIT_BAD_INPUT,
              "writing %s will take %s%s, and its disk has %s free; make room, or choose fewer points or "
              "another output",
              checkpoint->atlas, taken > 0 ? "a further " : "", number_bytes(needed).text,
              number_bytes(space).text);
    return false;
  }
  return true;
}

static bool inspect(Checkpoint *checkpoint, ManifestState *state, Manifest *manifest, Error *error) {
  if (!inspect_atlas(checkpoint, error)) {
    return false;
  }
  if (checkpoint->is_finished) {
    return true;
  }
  *state = manifest_read(checkpoint_file(checkpoint->atlas, CHECKPOINT_MANIFEST).text, manifest);
  return inspect_manifest(checkpoint, *state, manifest, error) && inspect_space(checkpoint, error);
}

/* A run killed just after it published leaves a directory without data. */
static void sweep_leftovers(Checkpoint *checkpoint) {
  if (!file_exists(checkpoint_directory(checkpoint->atlas).text)) {
    return;
  }
  if (!checkpoint->is_locked) {
    Error ignored = {0};
    checkpoint->lock = lock_take(checkpoint->atlas, checkpoint->launcher, &ignored);
    checkpoint->is_locked = checkpoint->lock >= 0;
  }
  if (!file_exists(checkpoint_file(checkpoint->atlas, CHECKPOINT_DATA).text)) {
    checkpoint_discard(checkpoint);
  }
}

bool checkpoint_inspect(Checkpoint *checkpoint, Error *error) {
  ManifestState state = MANIFEST_ABSENT;
  Manifest manifest = {0};
  const bool allowed = inspect(checkpoint, &state, &manifest, error);
  free(manifest.history);
  if (checkpoint->is_finished) {
    sweep_leftovers(checkpoint);
  }
  return allowed;
}

static bool starts_with(const char *name, const char *prefix) {
  return strncmp(name, prefix, strlen(prefix)) == 0;
}

/* All but the lock, and any file that is not ours. The manifest goes first, and with it the claim. */
static void remove_work(const char *atlas) {
  static const char *const names[] = {CHECKPOINT_MANIFEST, CHECKPOINT_HEAD, CHECKPOINT_DRAFT,
                                      CHECKPOINT_DATA};
  for (size_t i = 0; i < COUNT_OF(names); i++) {
    unlink(checkpoint_file(atlas, names[i]).text);
  }
  DIR *directory = opendir(checkpoint_directory(atlas).text);
  if (!directory) {
    return;
  }
  for (const struct dirent *entry = NULL; (entry = readdir(directory));) {
    if (starts_with(entry->d_name, CHECKPOINT_JOURNAL) ||
        starts_with(entry->d_name, CHECKPOINT_MANIFEST ".")) {
      unlink(checkpoint_file(atlas, entry->d_name).text);
    }
  }
  closedir(directory);
}

static bool create_data(const Checkpoint *checkpoint, Error *error) {
  const Path path = checkpoint_file(checkpoint->atlas, CHECKPOINT_DATA);
  const int data = open(path.text, O_WRONLY | O_CREAT, DEFFILEMODE);
  if (data < 0) {
    return fail_runtime(error, "cannot write %s: %s", path.text, strerror(errno));
  }
  /* Where the file system can reserve the room, the disk cannot fill under the run. */
  const Layout *layout = &checkpoint->layout;
  const Extent last = layout->extents[layout->dataset_count - 1];
  fallocate(data, FALLOC_FL_KEEP_SIZE, 0,
            (off_t)(last.offset + shard_size(&layout->shard) * last.point_bytes));
  close(data);
  return true;
}

/* Without a sound manifest the journals are still tried: their seals tell whether they are this survey's. */
static bool prepare(Checkpoint *checkpoint, ManifestState state, const Manifest *manifest, const Facts *facts,
                    Error *error) {
  const bool resumes = state == MANIFEST_SOUND && layout_matches(&manifest->layout, &checkpoint->layout);
  const bool has_data = file_exists(checkpoint_file(checkpoint->atlas, CHECKPOINT_DATA).text);
  if (!has_data || (!resumes && (state == MANIFEST_SOUND || state == MANIFEST_NEWER))) {
    remove_work(checkpoint->atlas);
  }
  checkpoint->history = copy_string(resumes && has_data ? manifest->history : "");
  const Path draft = checkpoint_file(checkpoint->atlas, CHECKPOINT_DRAFT);
  if (!head_write(draft.text, checkpoint->config, facts, NULL, &checkpoint->layout, error)) {
    return false;
  }
  if (resumes) {
    checkpoint->layout = manifest->layout;
  }
  return file_publish(draft.text, checkpoint_file(checkpoint->atlas, CHECKPOINT_HEAD).text, error) &&
         create_data(checkpoint, error);
}

bool checkpoint_begin(Checkpoint *checkpoint, const Facts *facts, const char *entry, Error *error) {
  checkpoint->lock = lock_take(checkpoint->atlas, checkpoint->launcher, error);
  checkpoint->is_locked = checkpoint->lock >= 0;
  ManifestState state = MANIFEST_ABSENT;
  Manifest manifest = {0};
  bool ready = checkpoint->is_locked && inspect(checkpoint, &state, &manifest, error);
  if (ready && !checkpoint->is_finished) {
    ready = prepare(checkpoint, state, &manifest, facts, error) && checkpoint_amend(checkpoint, entry, error);
  }
  if (checkpoint->is_locked && (!ready || checkpoint->is_finished) && state == MANIFEST_ABSENT) {
    sweep_leftovers(checkpoint);
  }
  free(manifest.history);
  return ready;
}

bool checkpoint_amend(const Checkpoint *checkpoint, const char *entry, Error *error) {
  char *history = format_string("%s%s\n", checkpoint->history, entry);
  const bool written = manifest_write(checkpoint_file(checkpoint->atlas, CHECKPOINT_MANIFEST).text,
                                      &checkpoint->layout, history, error);
  free(history);
  return written;
}

bool checkpoint_publish(Checkpoint *checkpoint, const Facts *facts, const Tally *tally, Error *error) {
  const Path draft = checkpoint_file(checkpoint->atlas, CHECKPOINT_DRAFT);
  const Path data = checkpoint_file(checkpoint->atlas, CHECKPOINT_DATA);
  Layout holes = checkpoint->layout;
  const char *whole = NULL;
  if (!head_write(draft.text, checkpoint->config, facts, tally, &holes, error) ||
      !splice_atlas(draft.text, &holes, data.text, &checkpoint->layout, &whole, error) ||
      !file_publish(whole, atlas_target(checkpoint->atlas).text, error)) {
    return false;
  }
  checkpoint_discard(checkpoint);
  return true;
}

void checkpoint_discard(Checkpoint *checkpoint) {
  if (!checkpoint->is_locked) {
    return;
  }
  remove_work(checkpoint->atlas);
  unlink(checkpoint_file(checkpoint->atlas, CHECKPOINT_LOCK).text);
  close(checkpoint->lock); /* NFS keeps a removed file in its directory while it is open */
  checkpoint->is_locked = false;
  rmdir(checkpoint_directory(checkpoint->atlas).text);
}

void checkpoint_end(Checkpoint *checkpoint) {
  if (checkpoint->is_locked) {
    close(checkpoint->lock);
  }
  checkpoint->is_locked = false;
  free(checkpoint->history);
  checkpoint->history = NULL;
}
