// Times hypre's PCG with BoomerAMG, both at their defaults, on a system that bench/suite/solver.py
// wrote. The last vertex is grounded. It prints the seconds for the set-up and for the solve, without
// the assembly of the matrix, and writes the potentials.

#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>
#include <mpi.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static void *take(FILE *file, size_t count, size_t size) {
	void *values = calloc(count, size);
	if (!values || fread(values, size, count, file) != count) {
		fputs("hypre_solve: cannot read the system\n", stderr);
		exit(2);
	}
	return values;
}

// laplacian reads the rows of an adjacency matrix, and leaves out the last vertex.
static HYPRE_ParCSRMatrix laplacian(FILE *file, int n, int arcs) {
	int32_t *start = take(file, n + 1, sizeof *start), *heads = take(file, arcs, sizeof *heads);
	double *weights = take(file, arcs, sizeof *weights), *values = calloc(n, sizeof *values);
	HYPRE_BigInt *columns = calloc(n, sizeof *columns);
	HYPRE_Int *sizes = calloc(n, sizeof *sizes);
	for (int u = 0; u < n; u++) sizes[u] = start[u + 1] - start[u] + 1;

	HYPRE_IJMatrix matrix;
	HYPRE_IJMatrixCreate(MPI_COMM_WORLD, 0, n - 2, 0, n - 2, &matrix);
	HYPRE_IJMatrixSetObjectType(matrix, HYPRE_PARCSR);
	HYPRE_IJMatrixSetRowSizes(matrix, sizes);
	HYPRE_IJMatrixInitialize(matrix);
	for (HYPRE_BigInt u = 0; u < n - 1; u++) {
		HYPRE_Int size = 1;
		columns[0] = u, values[0] = 0;
		for (int i = start[u]; i < start[u + 1]; i++) {
			values[0] += weights[i];
			if (heads[i] != n - 1) columns[size] = heads[i], values[size++] = -weights[i];
		}
		HYPRE_IJMatrixSetValues(matrix, 1, &size, &u, columns, values);
	}
	HYPRE_IJMatrixAssemble(matrix);
	free(start), free(heads), free(weights), free(values), free(columns), free(sizes);
	void *object;
	HYPRE_IJMatrixGetObject(matrix, &object);
	return object;
}

static HYPRE_ParVector vector(int size, const double *values, HYPRE_IJVector *handle) {
	HYPRE_IJVectorCreate(MPI_COMM_WORLD, 0, size - 1, handle);
	HYPRE_IJVectorSetObjectType(*handle, HYPRE_PARCSR);
	HYPRE_IJVectorInitialize(*handle);
	HYPRE_IJVectorSetValues(*handle, size, NULL, values);
	HYPRE_IJVectorAssemble(*handle);
	void *object;
	HYPRE_IJVectorGetObject(*handle, &object);
	return object;
}

int main(int argc, char **argv) {
	if (argc != 4) {
		fputs("usage: hypre_solve SYSTEM TOLERANCE POTENTIALS\n", stderr);
		return 2;
	}
	FILE *in = fopen(argv[1], "rb"), *out = fopen(argv[3], "wb");
	if (!in || !out) {
		perror(in ? argv[3] : argv[1]);
		return 2;
	}
	MPI_Init(NULL, NULL);
	HYPRE_Init();
	int32_t *header = take(in, 2, sizeof *header), n = header[0];
	HYPRE_ParCSRMatrix a = laplacian(in, n, header[1]);
	double *currents = take(in, n, sizeof *currents), *potentials = calloc(n, sizeof *potentials);
	HYPRE_IJVector b_handle, x_handle;
	HYPRE_ParVector b = vector(n - 1, currents, &b_handle), x = vector(n - 1, potentials, &x_handle);

	double start = MPI_Wtime();
	HYPRE_Solver pcg, amg;
	HYPRE_BoomerAMGCreate(&amg);
	HYPRE_BoomerAMGSetMaxIter(amg, 1); // these two make it a preconditioner
	HYPRE_BoomerAMGSetTol(amg, 0);
	HYPRE_ParCSRPCGCreate(MPI_COMM_WORLD, &pcg);
	HYPRE_ParCSRPCGSetTol(pcg, atof(argv[2]));
	HYPRE_ParCSRPCGSetPrecond(pcg, HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGSetup, amg);
	HYPRE_ParCSRPCGSetup(pcg, a, b, x);
	double built = MPI_Wtime();
	HYPRE_ParCSRPCGSolve(pcg, a, b, x);
	printf("%.9f %.9f\n", built - start, MPI_Wtime() - built);

	HYPRE_IJVectorGetValues(x_handle, n - 1, NULL, potentials);
	if (fwrite(potentials, sizeof *potentials, n, out) != (size_t)n || fclose(out)) {
		perror(argv[3]);
		return 2;
	}
	HYPRE_Finalize();
	MPI_Finalize();
	return 0;
}
