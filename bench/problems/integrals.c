#define _XOPEN_SOURCE 700 /* M_PI */

#include "integrals.h"

#include <math.h>

/* The formulas are not rearranged: their NaNs and lost digits are part of the problem. */
// clang-format off
INTEGRAND(bailey01, x*log(1+x))
INTEGRAND(bailey02, x*x*atan(x))
INTEGRAND(bailey03, exp(x)*cos(x))
INTEGRAND(bailey04, atan(sqrt(2+x*x))/((1+x*x)*sqrt(2+x*x)))
INTEGRAND(bailey05, sqrt(x)*log(x))
INTEGRAND(bailey06, sqrt(1-x*x))
INTEGRAND(bailey07, sqrt(x)/sqrt(1-x*x))
INTEGRAND(bailey08, log(x)*log(x))
INTEGRAND(bailey09, log(cos(x)))
INTEGRAND(bailey10, sqrt(tan(x)))
INTEGRAND(bailey11, 1/(1+x*x))
INTEGRAND(bailey12, exp(-x)/sqrt(x))
INTEGRAND(bailey13, exp(-x*x/2))
INTEGRAND(bailey14, exp(-x)*cos(x))
INTEGRAND(bailey15, sin(x)/x)
INTEGRAND(bailey11_finite, 1/(1-2*x+2*x*x))
INTEGRAND(bailey12_finite, exp(1-1/x)/sqrt(x*x*x-x*x*x*x))
INTEGRAND(bailey13_finite, exp(-(1/x-1)*(1/x-1)/2)/(x*x))
INTEGRAND(bailey14_finite, exp(1-1/x)*cos(1/x-1)/(x*x))
INTEGRAND(bailey15a_finite, sin(x)/x)
INTEGRAND(bailey15b_finite, pow(x,7)*sin(1/x))
INTEGRAND(battery01, exp(x))
INTEGRAND(battery02, (x>=0.3)*1.0)
INTEGRAND(battery03, sqrt(x))
INTEGRAND(battery04, 23.0/25*cosh(x)-cos(x))
INTEGRAND(battery05, 1/(x*x*x*x+x*x+0.9))
INTEGRAND(battery06, x*sqrt(x))
INTEGRAND(battery07, 1/sqrt(x))
INTEGRAND(battery08, 1/(1+x*x*x*x))
INTEGRAND(battery09, 2/(2+sin(10*M_PI*x)))
INTEGRAND(battery10, 1/(1+x))
INTEGRAND(battery11, 1/(1+exp(x)))
INTEGRAND(battery12, x/expm1(x))
INTEGRAND(battery13, sin(100*M_PI*x)/(M_PI*x))
INTEGRAND(battery14, sqrt(50.0)*exp(-50*M_PI*x*x))
INTEGRAND(battery15, 25*exp(-25*x))
INTEGRAND(battery16, 50/(M_PI*(2500*x*x+1)))
INTEGRAND(battery17, 50*pow(sin(50*M_PI*x)/(50*M_PI*x),2))
INTEGRAND(battery18, cos(cos(x)+3*sin(x)+2*cos(2*x)+3*sin(2*x)+3*cos(3*x)))
INTEGRAND(battery19, log(x))
INTEGRAND(battery20, 1/(x*x+1.005))
INTEGRAND(battery21, 1/cosh(20*(x-0.2))+1/cosh(400*(x-0.4))+1/cosh(8000*(x-0.6)))
INTEGRAND(battery22, 4*M_PI*M_PI*x*sin(20*M_PI*x)*cos(2*M_PI*x))
INTEGRAND(battery23, 1/(1+(230*x-30)*(230*x-30)))
INTEGRAND(battery24, floor(exp(x)))
INTEGRAND(battery25, (x<1)*(x+1)+(x>=1)*(x<=3)*(3-x)+(x>3)*2.0)
// clang-format on

const integral_problem integral_problems[INTEGRAL_COUNT] = {
    {"bailey01", bailey01, 0, 1, 0.25, INTEGRAL_PAPER_RAN},
    {"bailey02", bailey02, 0, 1, 0.2106572512258069881080923, INTEGRAL_PAPER_RAN},
    {"bailey03", bailey03, 0, M_PI / 2, 1.905238690482675827736518, INTEGRAL_PAPER_RAN},
    {"bailey04", bailey04, 0, 1, 0.5140418958900707613976297, INTEGRAL_PAPER_RAN},
    {"bailey05", bailey05, 0, 1, -0.4444444444444444444444444, INTEGRAL_PAPER_RAN},
    {"bailey06", bailey06, 0, 1, 0.7853981633974483096156608, INTEGRAL_PAPER_RAN},
    {"bailey07", bailey07, 0, 1, 1.198140234735592207439922, INTEGRAL_PAPER_RAN},
    {"bailey08", bailey08, 0, 1, 2, INTEGRAL_PAPER_RAN},
    {"bailey09", bailey09, 0, M_PI / 2, -1.088793045151801065250344, INTEGRAL_PAPER_RAN},
    {"bailey10", bailey10, 0, M_PI / 2, 2.221441469079183123507940, INTEGRAL_PAPER_RAN},
    {"bailey11", bailey11, 0, INFINITY, 1.570796326794896619231322, INTEGRAL_PAPER_NATURAL},
    {"bailey12", bailey12, 0, INFINITY, 1.772453850905516027298167, INTEGRAL_PAPER_NATURAL},
    {"bailey13", bailey13, 0, INFINITY, 1.253314137315500251207883, INTEGRAL_PAPER_NATURAL},
    {"bailey14", bailey14, 0, INFINITY, 0.5, INTEGRAL_PAPER_NATURAL},
    {"bailey15", bailey15, 0, INFINITY, 1.570796326794896619231322, INTEGRAL_PAPER_NATURAL},
    {"bailey11_finite", bailey11_finite, 0, 1, 1.570796326794896619231322, INTEGRAL_PAPER_RAN},
    {"bailey12_finite", bailey12_finite, 0, 1, 1.772453850905516027298167, INTEGRAL_PAPER_RAN},
    {"bailey13_finite", bailey13_finite, 0, 1, 1.253314137315500251207883, INTEGRAL_PAPER_RAN},
    {"bailey14_finite", bailey14_finite, 0, 1, 0.5, INTEGRAL_PAPER_RAN},
    /* Row 15 in two pieces: pi/2 = A + 40320 B - 1/pi + 2/pi^3 - 24/pi^5 + 720/pi^7. */
    {"bailey15a_finite", bailey15a_finite, 0, M_PI, 1.851937051982466170361053, INTEGRAL_PAPER_RAN},
    {"bailey15b_finite", bailey15b_finite, 0, 1 / M_PI, -4.645214041784342185823817e-6,
     INTEGRAL_PAPER_RAN},
    {"battery01", battery01, 0, 1, 1.718281828459045235360287, INTEGRAL_BATTERY},
    {"battery02", battery02, 0, 1, 0.7, INTEGRAL_BATTERY},
    {"battery03", battery03, 0, 1, 0.6666666666666666666666667, INTEGRAL_BATTERY},
    {"battery04", battery04, -1, 1, 0.4794282266888016673585780, INTEGRAL_BATTERY},
    {"battery05", battery05, -1, 1, 1.582232963729672933117469, INTEGRAL_BATTERY},
    {"battery06", battery06, 0, 1, 0.4, INTEGRAL_BATTERY},
    {"battery07", battery07, 0, 1, 2, INTEGRAL_BATTERY},
    {"battery08", battery08, 0, 1, 0.8669729873399110375739952, INTEGRAL_BATTERY},
    {"battery09", battery09, 0, 1, 1.154700538379251529018298, INTEGRAL_BATTERY},
    {"battery10", battery10, 0, 1, 0.6931471805599453094172321, INTEGRAL_BATTERY},
    {"battery11", battery11, 0, 1, 0.3798854930417224753682366, INTEGRAL_BATTERY},
    {"battery12", battery12, 0, 1, 0.7775046341122482764175865, INTEGRAL_BATTERY},
    {"battery13", battery13, 0, 1, 0.4989868086930455024989853, INTEGRAL_BATTERY},
    {"battery14", battery14, 0, 10, 0.5, INTEGRAL_BATTERY},
    {"battery15", battery15, 0, 10, 1, INTEGRAL_BATTERY},
    {"battery16", battery16, 0, 10, 0.4993633810764567446362485, INTEGRAL_BATTERY},
    {"battery17", battery17, 0, 1, 0.4989868086930455024989853, INTEGRAL_BATTERY},
    {"battery18", battery18, 0, M_PI, 0.8386763426944296145425547, INTEGRAL_BATTERY},
    {"battery19", battery19, 0, 1, -1, INTEGRAL_BATTERY},
    {"battery20", battery20, -1, 1, 1.564396444069049773091493, INTEGRAL_BATTERY},
    {"battery21", battery21, 0, 1, 0.1634949430186372261816464, INTEGRAL_BATTERY},
    {"battery22", battery22, 0, 1, -0.6346651825433925734267966, INTEGRAL_BATTERY},
    {"battery23", battery23, 0, 1, 0.01349248564946777269188548, INTEGRAL_BATTERY},
    {"battery24", battery24, 0, 3, 17.66438353924651497034012, INTEGRAL_BATTERY},
    {"battery25", battery25, 0, 5, 7.5, INTEGRAL_BATTERY},
};
