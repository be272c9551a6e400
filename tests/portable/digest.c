/* Prints what must be the same on every machine: a hash of each score's float samples and, for the
 * short ones, a hash of the stored samples and the snapshot. It needs no libsndfile. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <xxhash.h>

#include "base/file.h"
#include "compile/compile.h"
#include "snapshot/snapshot.h"

enum {
    BLOCK_FRAMES = 4096,
    SHORT_SECONDS = 15
};

static void require(bool holds, const char *path, const char *action) {
    if (!holds) {
        fprintf(stderr, "%s: cannot %s\n", path, action);
        exit(EXIT_FAILURE);
    }
}

static uint64_t hash_samples(const Score *score, const RenderPlan *plan, Depth depth) {
    Score at_depth = *score;
    at_depth.master.depth = depth;
    Renderer *renderer;
    require(renderer_new(&at_depth, plan, &renderer) == SCOREC_OK, score->files[0], "render");
    uint8_t bytes[(size_t)BLOCK_FRAMES * MASTER_MAX_CHANNELS * sizeof(float)];
    uint64_t hash = 0;
    for (size_t frames;
         (frames = renderer_read_pcm(renderer, BYTES_LITTLE_ENDIAN, bytes, BLOCK_FRAMES)) > 0;) {
        hash =
            XXH3_64bits_withSeed(bytes, frames * score->master.channels * depth_bytes(depth), hash);
    }
    renderer_free(renderer);
    return hash;
}

static void print_digest(Arena *arena, const char *path) {
    Text source = {.arena = arena}, text = {.arena = arena};
    require(file_read(path, COMPILE_MAX_TEXT_BYTES, &source) == 0, path, "read");
    CompileRequest request = {.name = path, .bytes = text_string(&source), .size = source.length};
    Score score;
    require(compile_score(arena, &request, &score, NULL) == SCOREC_OK, path, "compile");
    RenderPlan plan = {.selection = {.end_frame = score.audio_length.frames}};
    printf("score %s\nfloat %016" PRIx64 "\n", path, hash_samples(&score, &plan, DEPTH_FLOAT));
    if (score.audio_length.frames <= (Frame)SHORT_SECONDS * score.master.rate_hz) {
        Snapshot snapshot;
        require(snapshot_capture(arena, &score, &plan, &snapshot, NULL) == SCOREC_OK &&
                    snapshot_add_media(arena, &score, request.loader, &snapshot, NULL) == SCOREC_OK,
                path, "take a snapshot");
        snapshot_print(&snapshot, &text);
        printf("stored %016" PRIx64 "\n%s", hash_samples(&score, &plan, score.master.depth),
               text.bytes);
    }
}

int main(int count, char **paths) {
    Arena *arena = arena_new();
    require(arena != NULL, *paths, "allocate");
    if (setjmp(*arena_recovery(arena))) {
        require(false, *paths, "allocate");
    }
    puts(renderer_instruction_set());
    for (int i = 1; i < count; i++) {
        print_digest(arena, paths[i]);
    }
    arena_free(arena);
    return fflush(stdout) == 0 && count > 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
