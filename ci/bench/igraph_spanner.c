/* Runs igraph_spanner once, for against_peers.py.
 *
 * Usage: igraph_spanner VERTICES EDGES STRETCH SEED
 * Input: the two ends of each edge, as native 32-bit integers.
 * Output: the CPU seconds of the call alone, then the index of each edge kept, one to a line.
 * igraph's default error handler aborts, so its calls need no checks here.
 */
#include <igraph.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int argc, char **argv) {
    if (argc != 5) {
        fprintf(stderr, "usage: %s VERTICES EDGES STRETCH SEED\n", argv[0]);
        return 2;
    }
    igraph_vector_int_t ends, kept;
    igraph_vector_int_init(&ends, 2 * atoll(argv[2]));
    igraph_vector_int_init(&kept, 0);
    for (igraph_integer_t i = 0; i < igraph_vector_int_size(&ends); i++) {
        int32_t end;
        if (fread(&end, sizeof end, 1, stdin) != 1) {
            fprintf(stderr, "the input holds fewer than %s edges\n", argv[2]);
            return 2;
        }
        VECTOR(ends)[i] = end;
    }
    igraph_t graph;
    igraph_create(&graph, &ends, atoll(argv[1]), IGRAPH_UNDIRECTED);
    igraph_rng_seed(igraph_rng_default(), strtoull(argv[4], NULL, 10));

    clock_t start = clock();
    igraph_spanner(&graph, &kept, atof(argv[3]), NULL);
    printf("%.6f\n", (double)(clock() - start) / CLOCKS_PER_SEC);
    for (igraph_integer_t i = 0; i < igraph_vector_int_size(&kept); i++) {
        printf("%" IGRAPH_PRId "\n", VECTOR(kept)[i]);
    }
    igraph_destroy(&graph);
    igraph_vector_int_destroy(&kept);
    igraph_vector_int_destroy(&ends);
    return 0;
}
