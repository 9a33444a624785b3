/* Fits the two rate constants of A -> B -> C to noisy measurements of A and B, by Gauss-Newton.
 * One solve gives both the residuals and their derivatives by the constants. */
#include <math.h>
#include <odelet.h>
#include <stdio.h>

enum { A, B, SPECIES };
enum { RATES = 2, SAMPLES = 40, MOST_ITERATIONS = 20 };

typedef struct sample {
    double t, y[SPECIES];
} sample;

/* With r the residuals and S the sensitivities: S'S, S'r and r'r. */
typedef struct normal_equations {
    double matrix[RATES][RATES], right[RATES], squares;
} normal_equations;

static int reactions(double t, const double *y, double *dydt, void *data)
{
    (void)t;
    const double *k = data;
    dydt[A] = -k[0] * y[A];
    dydt[B] = k[0] * y[A] - k[1] * y[B];
    return 0;
}

/* Uniform, with a standard deviation of 0.01. Unlike rand, it is the same everywhere. */
static double noise(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005U + 1442695040888963407U;
    return 0.01 * sqrt(12) * ((double)*seed * 0x1p-64 - 0.5);
}

/* Stands in for the experiment, whose constants are 0.7 and 0.2. */
static void measure(sample *data)
{
    uint64_t seed = 1;
    for (int i = 0; i < SAMPLES; i++) {
        const double t = 0.25 * (i + 1);
        const double a = exp(-0.7 * t), b = 0.7 / (0.7 - 0.2) * (exp(-0.2 * t) - a);
        data[i].t = t;
        data[i].y[A] = a + noise(&seed);
        data[i].y[B] = b + noise(&seed);
    }
}

static void add_sample(normal_equations *sum, const sample *seen, const double *y,
                       const double *dydk)
{
    for (int i = 0; i < SPECIES; i++) {
        const double residual = seen->y[i] - y[i];
        sum->squares += residual * residual;
        for (int j = 0; j < RATES; j++) {
            sum->right[j] += dydk[j * SPECIES + i] * residual;
            for (int l = 0; l < RATES; l++)
                sum->matrix[j][l] += dydk[j * SPECIES + i] * dydk[l * SPECIES + i];
        }
    }
}

static bool compare(odelet_solver *s, const sample *data, normal_equations *sum)
{
    double y[SPECIES] = {[A] = 1}, dydk[RATES * SPECIES];
    if (odelet_start(s, 0, y, data[SAMPLES - 1].t) != ODELET_OK)
        return false;
    for (int i = 0; i < SAMPLES; i++) {
        if (odelet_advance(s, data[i].t, y) != ODELET_OK ||
            odelet_sensitivities(s, dydk) != ODELET_OK)
            return false;
        add_sample(sum, &data[i], y, dydk);
    }
    return true;
}

/* Moves k by Cramer's rule. Returns whether the step was lost in the standard errors. */
static bool improve(const normal_equations *sum, double *k, double *errors)
{
    const double(*m)[RATES] = sum->matrix;
    const double determinant = m[0][0] * m[1][1] - m[0][1] * m[1][0];
    const double variance = sum->squares / (SAMPLES * SPECIES - RATES);
    bool is_settled = true;
    for (int j = 0, other = 1; j < RATES; j++, other--) {
        const double step =
            (m[other][other] * sum->right[j] - m[j][other] * sum->right[other]) / determinant;
        k[j] += step;
        errors[j] = sqrt(variance * m[other][other] / determinant);
        is_settled = is_settled && fabs(step) < 1e-3 * errors[j];
    }
    return is_settled;
}

int main(void)
{
    sample data[SAMPLES];
    measure(data);

    double k[RATES] = {0.3, 0.1}, errors[RATES] = {0};
    odelet_solver *s = odelet_new(SPECIES, reactions, k);
    odelet_set_parameters(s, RATES, k, NULL);

    bool is_settled = false;
    puts("iteration  k1        k2        rms misfit");
    for (int i = 0; i < MOST_ITERATIONS && !is_settled; i++) {
        normal_equations sum = {0};
        if (!compare(s, data, &sum)) {
            fprintf(stderr, "%s\n", odelet_message(s));
            break;
        }
        printf("%9d  %.6f  %.6f  %.6f\n", i, k[0], k[1], sqrt(sum.squares / (SAMPLES * SPECIES)));
        is_settled = improve(&sum, k, errors);
    }
    for (int j = 0; j < RATES && is_settled; j++)
        printf("k%d = %.4f +- %.4f\n", j + 1, k[j], errors[j]);
    odelet_free(s);
    return is_settled ? 0 : 1;
}
