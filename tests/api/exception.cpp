// A C++ exception passes through the library, and leaves the solver able to go on.
#include <odelet.h>

#include <cmath>
#include <stdexcept>

static int growth(double x, const double *y, double *dydx, void *wall)
{
    if (x > *static_cast<const double *>(wall))
        throw std::domain_error("beyond the wall");
    dydx[0] = y[0];
    return 0;
}

static bool throws(odelet_solver *s, double *y, odelet_solution **solution)
{
    try {
        odelet_solve(s, 0, y, 2, y, solution);
    } catch (const std::domain_error &) {
        return true;
    }
    return false;
}

int main()
{
    double wall = 1, y = 1;
    odelet_solution *solution = nullptr;
    odelet_solver *s = odelet_new(1, growth, &wall);
    const bool thrown = throws(s, &y, &solution);
    odelet_solution_free(solution);
    wall = 2;
    const bool solved = odelet_solve(s, 0, &y, 2, &y, nullptr) == ODELET_OK;
    odelet_free(s);
    return thrown && solved && std::fabs(y - std::exp(2)) < 1e-8 ? 0 : 1;
}
