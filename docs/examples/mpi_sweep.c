/* A sweep that outgrows one machine: y(24) of y' = cos(pi x y) for many values of y(0), spread over
 * MPI ranks and over threads within each. The output is the same for any number of ranks.
 *
 *     mpiexec -n 2 mpi_sweep */
#include <math.h>
#include <mpi.h>
#include <odelet.h>
#include <stdio.h>

enum { MEMBERS = 1000 };

static int slope(double x, const double *y, double *dydx, void *data)
{
    (void)data;
    dydx[0] = cos(3.14159265358979323846 * x * y[0]);
    return 0;
}

static double initial_value(int member)
{
    return 10.0 * (member + 1) / MEMBERS;
}

/* The cost grows with y(0), so members are dealt out in turn and not in blocks. */
static odelet_status solve_share(int rank, int ranks, double result[MEMBERS])
{
    static double start[MEMBERS], end[MEMBERS];
    size_t count = 0;
    for (int m = rank; m < MEMBERS; m += ranks)
        start[count++] = initial_value(m);

    odelet_solver *s = odelet_new(1, slope, NULL);
    const odelet_status status =
        odelet_solve_ensemble(s, count, NULL, 0, start, 24, end, NULL, NULL, 0);
    odelet_free(s);

    for (int m = rank; m < MEMBERS; m += ranks)
        result[m] = end[m / ranks];
    return status;
}

int main(int argc, char **argv)
{
    int threading, rank, ranks;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &threading);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);

    static double share[MEMBERS], all[MEMBERS];
    const odelet_status status = solve_share(rank, ranks, share);
    if (status != ODELET_OK) {
        fprintf(stderr, "rank %d: %s\n", rank, odelet_status_text(status));
        MPI_Abort(MPI_COMM_WORLD, 1);
    }

    /* Every other rank holds 0 for a member, so the sum is exact. */
    MPI_Reduce(share, all, MEMBERS, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
    if (rank == 0)
        for (int m = 0; m < MEMBERS; m++)
            printf("%5.2f  %.17g\n", initial_value(m), all[m]);
    MPI_Finalize();
    return 0;
}
