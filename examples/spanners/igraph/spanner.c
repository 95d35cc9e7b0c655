/* igraph_spanner as a whole-graph program. It is given the lengths unless all of them are 1. */
#include <igraph.h>

int main(void) {
    long n, m, seed, u, v;
    double stretch;
    igraph_t graph;
    igraph_vector_t lengths;
    igraph_vector_int_t ends, kept;
    igraph_vector_init(&lengths, 0), igraph_vector_int_init(&ends, 0), igraph_vector_int_init(&kept, 0);
    while (scanf("%ld %ld %lf %ld", &n, &m, &stretch, &seed) == 4) {
        igraph_vector_resize(&lengths, m), igraph_vector_int_resize(&ends, 2 * m);
        for (long e = 0; e < m; e++) {
            if (scanf("%ld %ld %lf", &u, &v, &VECTOR(lengths)[e]) != 3) return 2;
            VECTOR(ends)[2 * e] = u, VECTOR(ends)[2 * e + 1] = v;
        }
        igraph_create(&graph, &ends, n, IGRAPH_UNDIRECTED);
        igraph_rng_seed(igraph_rng_default(), seed);
        igraph_spanner(&graph, &kept, stretch, igraph_vector_isininterval(&lengths, 1, 1) ? NULL : &lengths);
        printf("%ld\n", (long)igraph_vector_int_size(&kept));
        for (long i = 0; i < igraph_vector_int_size(&kept); i++) {
            long e = VECTOR(kept)[i];
            printf("%ld %ld\n", (long)IGRAPH_FROM(&graph, e), (long)IGRAPH_TO(&graph, e));
        }
        fflush(stdout);
        igraph_destroy(&graph);
    }
}
