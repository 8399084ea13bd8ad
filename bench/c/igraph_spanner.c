// Times igraph_spanner without the loading of the graph, a two-column edge list. For each seed from
// 1 to SEEDS it prints the seconds taken and the edges kept. igraph aborts on any error of its own.

#include <igraph.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec + t.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
	if (argc != 4) {
		fputs("usage: igraph_spanner FILE STRETCH SEEDS\n", stderr);
		return 2;
	}
	FILE *file = fopen(argv[1], "r");
	if (!file) {
		perror(argv[1]);
		return 2;
	}
	igraph_t graph;
	igraph_read_graph_edgelist(&graph, file, 0, IGRAPH_UNDIRECTED);
	fclose(file);

	igraph_vector_int_t kept;
	igraph_vector_int_init(&kept, 0);
	for (int seed = 1; seed <= atoi(argv[3]); seed++) {
		igraph_rng_seed(igraph_rng_default(), seed);
		double start = now();
		igraph_spanner(&graph, &kept, atof(argv[2]), NULL);
		printf("%.9f %ld\n", now() - start, (long)igraph_vector_int_size(&kept));
	}
	igraph_vector_int_destroy(&kept);
	igraph_destroy(&graph);
	return 0;
}
