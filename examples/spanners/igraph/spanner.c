/* igraph_spanner as a whole-graph program. Usage: spanner [--weighted]
   On an error in the library, igraph's default handler prints the cause and aborts. */
#include <igraph.h>
#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    int weighted = argc == 2 && strcmp(argv[1], "--weighted") == 0;
    if (argc > 1 && !weighted) return fputs("usage: spanner [--weighted]\n", stderr), 2;
    long n, m, seed, u, v;
    double stretch;
    while (scanf("%ld %ld %lf %ld", &n, &m, &stretch, &seed) == 4) {
        igraph_t graph;
        igraph_vector_t lengths;
        igraph_vector_int_t ends, kept;
        igraph_vector_init(&lengths, m);
        igraph_vector_int_init(&ends, 2 * m);
        igraph_vector_int_init(&kept, 0);
        for (long e = 0; e < m; e++) {
            if (scanf("%ld %ld %lf", &u, &v, &VECTOR(lengths)[e]) != 3)
                return fprintf(stderr, "edge %ld is not `u v length`\n", e + 1), 2;
            VECTOR(ends)[2 * e] = u;
            VECTOR(ends)[2 * e + 1] = v;
        }
        igraph_create(&graph, &ends, n, IGRAPH_UNDIRECTED);
        igraph_rng_seed(igraph_rng_default(), seed);
        igraph_spanner(&graph, &kept, stretch, weighted ? &lengths : NULL);
        printf("%ld\n", (long)igraph_vector_int_size(&kept));
        for (long i = 0; i < igraph_vector_int_size(&kept); i++) {
            long e = VECTOR(kept)[i];
            printf("%ld %ld\n", (long)VECTOR(ends)[2 * e], (long)VECTOR(ends)[2 * e + 1]);
        }
        fflush(stdout);
        igraph_destroy(&graph);
        igraph_vector_destroy(&lengths);
        igraph_vector_int_destroy(&ends);
        igraph_vector_int_destroy(&kept);
    }
    return feof(stdin) ? 0 : (fputs("expected `vertices edges stretch seed`\n", stderr), 2);
}
