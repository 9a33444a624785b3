// Boost.Odeint's Runge-Kutta-Fehlberg 7(8). It is fastest with a state whose size is known at
// compile time, so it gets one for every non-stiff size in the corpus and the mild problems.
#include "entrant.h"

#include <algorithm>
#include <array>
#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/generation.hpp>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <boost/version.hpp>
#include <stdexcept>
#include <vector>

namespace
{

template <typename State> bool solve(attempt *task, State y)
{
    namespace odeint = boost::numeric::odeint;
    const ivp *problem = task->problem;
    const auto slopes = [problem](const State &at, State &dydx, double x) {
        if (problem->point(x, at.data(), dydx.data(), const_cast<ivp *>(problem)) != 0) {
            throw std::runtime_error("f failed");
        }
    };
    std::copy_n(task->y, y.size(), y.begin());
    try {
        task->steps = odeint::integrate_adaptive(
            odeint::make_controlled<odeint::runge_kutta_fehlberg78<State>>(task->atol, task->rtol),
            slopes, y, problem->x0, problem->x1, task->first_step);
    } catch (const std::runtime_error &) {
        return false;
    }
    std::copy(y.begin(), y.end(), task->y);
    return true;
}

} // namespace

bool solve_with_rkf78(attempt *task)
{
    switch (task->problem->n) {
    case 1:
        return solve(task, std::array<double, 1>{});
    case 2:
        return solve(task, std::array<double, 2>{});
    case 3:
        return solve(task, std::array<double, 3>{});
    case 4:
        return solve(task, std::array<double, 4>{});
    case 28:
        return solve(task, std::array<double, 28>{});
    default:
        return solve(task, std::vector<double>(task->problem->n));
    }
}

const char *boost_version(void)
{
    return BOOST_LIB_VERSION;
}
