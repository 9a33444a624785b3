/* Six hours of JAK2/STAT5 signalling after a dose of Epo, in cells with nothing overexpressed or
 * blocked: Bachmann et al., "Division of labor by dual feedback regulators controls JAK2/STAT5
 * signaling over broad ligand range", Mol. Syst. Biol. 7, 516 (2011). The parameters are those of
 * the PEtab benchmark collection, to six digits. Time is in minutes.
 *
 * Epo activates the JAK2 on its receptor, which phosphorylates two sites of the receptor and then
 * STAT5. In the nucleus STAT5 transcribes CIS and SOCS3, which inhibit its activation. */
#include "models.h"

#include "rhs.h"

enum { DELAY_STAGES = 5 };

/* The states of one gene: its RNA passing through the nucleus, that in the cytoplasm, its protein.
 */
enum { NUCLEAR_RNA, RNA = NUCLEAR_RNA + DELAY_STAGES, PROTEIN, GENE_STATES };

enum {
    RECEPTOR,
    RECEPTOR_PJAK2, /* JAK2 is active from here to RECEPTOR_P12 */
    RECEPTOR_P1,
    RECEPTOR_P2,
    RECEPTOR_P12,
    RECEPTOR_CIS,
    SHP1,
    SHP1_ACTIVE,
    STAT5,
    PSTAT5,
    PSTAT5_NUCLEAR,
    CIS_GENE,
    SOCS3_GENE = CIS_GENE + GENE_STATES,
    STATES = SOCS3_GENE + GENE_STATES
};

#define TOTAL_RECEPTOR 3.97622
#define TOTAL_SHP1 26.7251
#define TOTAL_STAT5 79.7536

static const double epo = 1.25e-7;
static const double cytoplasm = 0.4, nucleus = 0.275; /* volumes */

typedef struct gene {
    size_t first; /* of its states */
    double delay_rate, rna_turnover, protein_turnover;
    double protein_scale, inhibition;
} gene;

static const gene cis = {CIS_GENE, 0.144778, 1000.0, 0.00839887, 432.86, 7.8527e8};
static const gene socs3 = {SOCS3_GENE, 1.06458, 0.00830918, 10000.0, 173.645, 10.4079};

/* The share of a rate that a gene's protein leaves. */
RHS_HELPER double uninhibited(const gene *g, double protein)
{
    return 1.0 / (1.0 + g->inhibition / g->protein_scale * protein);
}

RHS_HELPER void receptor_slopes(const double *restrict y, double *restrict f, size_t lanes)
{
    EACH_LANE {
        const double free_of_socs3 = uninhibited(&socs3, Y(SOCS3_GENE + PROTEIN));
        const double activation = 633167.0 * epo * free_of_socs3 * Y(RECEPTOR);
        /* Rates for each receptor: of phosphorylation at either site, and of reset by SHP1. */
        const double site1 = 0.267305 * free_of_socs3;
        const double site2 = 3.0 * site1 / (1.0 + 1e6 * Y(RECEPTOR_CIS));
        const double reset = 142.723 / TOTAL_SHP1 * Y(SHP1_ACTIVE);
        const double active = Y(RECEPTOR_PJAK2) + Y(RECEPTOR_P1) + Y(RECEPTOR_P2) + Y(RECEPTOR_P12);
        const double docking = (Y(RECEPTOR_P1) + Y(RECEPTOR_P12)) / TOTAL_RECEPTOR;
        F(RECEPTOR) = reset * active - activation;
        F(RECEPTOR_PJAK2) = activation - (site1 + site2 + reset) * Y(RECEPTOR_PJAK2);
        F(RECEPTOR_P1) = site1 * Y(RECEPTOR_PJAK2) - (site2 + reset) * Y(RECEPTOR_P1);
        F(RECEPTOR_P2) = site2 * Y(RECEPTOR_PJAK2) - (site1 + reset) * Y(RECEPTOR_P2);
        F(RECEPTOR_P12) = site2 * Y(RECEPTOR_P1) + site1 * Y(RECEPTOR_P2) - reset * Y(RECEPTOR_P12);
        F(RECEPTOR_CIS) = -5.42981 * docking * Y(RECEPTOR_CIS);
        F(SHP1_ACTIVE) = 0.001 / TOTAL_RECEPTOR * active * Y(SHP1) - 0.0081622 * Y(SHP1_ACTIVE);
        F(SHP1) = -F(SHP1_ACTIVE);
    }
}

RHS_HELPER void stat5_slopes(const double *restrict y, double *restrict f, size_t lanes)
{
    EACH_LANE {
        const double active = Y(RECEPTOR_PJAK2) + Y(RECEPTOR_P1) + Y(RECEPTOR_P2) + Y(RECEPTOR_P12);
        const double docking = (Y(RECEPTOR_P1) + Y(RECEPTOR_P12)) / TOTAL_RECEPTOR;
        const double by_jak2 = 0.0781069 / TOTAL_RECEPTOR * active;
        const double by_receptor =
            38.9958 * docking * docking * uninhibited(&cis, Y(CIS_GENE + PROTEIN));
        const double activation =
            (by_jak2 + by_receptor) * uninhibited(&socs3, Y(SOCS3_GENE + PROTEIN)) * Y(STAT5);
        const double imported = 0.0268865 * Y(PSTAT5), exported = 0.0745151 * Y(PSTAT5_NUCLEAR);
        F(STAT5) = nucleus / cytoplasm * exported - activation;
        F(PSTAT5) = activation - imported;
        F(PSTAT5_NUCLEAR) = cytoplasm / nucleus * imported - exported;
    }
}

RHS_HELPER void gene_slopes(const gene *g, const double *restrict y, double *restrict f,
                            size_t lanes)
{
    const size_t nuclear = g->first + NUCLEAR_RNA, rna = g->first + RNA;
    const size_t protein = g->first + PROTEIN;
    for (size_t stage = nuclear + 1; stage < rna; stage++) {
        EACH_LANE {
            F(stage) = g->delay_rate * (Y(stage - 1) - Y(stage));
        }
    }
    EACH_LANE {
        F(nuclear) = g->rna_turnover / TOTAL_STAT5 * Y(PSTAT5_NUCLEAR) - g->delay_rate * Y(nuclear);
        F(rna) = nucleus / cytoplasm * g->delay_rate * Y(rna - 1) - g->rna_turnover * Y(rna);
        F(protein) = g->protein_turnover * (g->protein_scale * Y(rna) - Y(protein));
    }
}

RHS(pathway)
{
    receptor_slopes(y, f, lanes);
    stat5_slopes(y, f, lanes);
    gene_slopes(&cis, y, f, lanes);
    gene_slopes(&socs3, y, f, lanes);
}

static const double at_rest[STATES] = {
    [RECEPTOR] = TOTAL_RECEPTOR, [SHP1] = TOTAL_SHP1, [STAT5] = TOTAL_STAT5};

/* clang-format off */
static const char formulas[] =
    "r' = reset*active - activation; rj' = activation - (site1 + site2 + reset)*rj\n"
    "r1' = site1*rj - (site2 + reset)*r1; r2' = site2*rj - (site1 + reset)*r2\n"
    "r12' = site2*r1 + site1*r2 - reset*r12; rc' = -5.42981*docking*rc\n"
    "shp' = -shpa'; shpa' = 0.001/3.97622*active*shp - 0.0081622*shpa\n"
    "stat' = 0.275/0.4*0.0745151*np - signal; p' = signal - 0.0268865*p\n"
    "np' = 0.4/0.275*0.0268865*p - 0.0745151*np\n"
    "r(0) = 3.97622; rj(0) = 0; r1(0) = 0; r2(0) = 0; r12(0) = 0; rc(0) = 0\n"
    "shp(0) = 26.7251; shpa(0) = 0; stat(0) = 79.7536; p(0) = 0; np(0) = 0\n"
    "c1' = 1000/79.7536*np - 0.144778*c1; c2' = 0.144778*(c1 - c2)\n"
    "c3' = 0.144778*(c2 - c3); c4' = 0.144778*(c3 - c4); c5' = 0.144778*(c4 - c5)\n"
    "c_rna' = 0.275/0.4*0.144778*c5 - 1000*c_rna; c' = 0.00839887*(432.86*c_rna - c)\n"
    "c1(0) = 0; c2(0) = 0; c3(0) = 0; c4(0) = 0; c5(0) = 0; c_rna(0) = 0; c(0) = 0\n"
    "s1' = 0.00830918/79.7536*np - 1.06458*s1; s2' = 1.06458*(s1 - s2)\n"
    "s3' = 1.06458*(s2 - s3); s4' = 1.06458*(s3 - s4); s5' = 1.06458*(s4 - s5)\n"
    "s_rna' = 0.275/0.4*1.06458*s5 - 0.00830918*s_rna; s' = 10000*(173.645*s_rna - s)\n"
    "s1(0) = 0; s2(0) = 0; s3(0) = 0; s4(0) = 0; s5(0) = 0; s_rna(0) = 0; s(0) = 0\n"
    "free = 1/(1 + 10.4079/173.645*s); activation = 633167*1.25e-7*free*r\n"
    "site1 = 0.267305*free; site2 = 3*site1/(1 + 1e6*rc); reset = 142.723/26.7251*shpa\n"
    "active = rj + r1 + r2 + r12; docking = (r1 + r12)/3.97622\n"
    "signal = (0.0781069/3.97622*active + 38.9958*docking^2/(1 + 7.8527e8/432.86*c))*free*stat\n";

const ivp pathway_model = {
    .name = "pathway", CALLBACKS(pathway), .formulas = formulas, .stiff = true, .n = STATES,
    .x1 = 360.0, .atol_scale = 0.001, .reference_digits = 11,
    .y0 = at_rest,
    .reference = VALUES(3.753420892837, 0.1236456338194, 0.01547876257693, 0.0619460408,
        0.02172866996638, 0.0, 26.54667893632, 0.1784210636774, 68.93816059991, 7.955141768712,
        4.160432918374, 359.6032393892, 358.8241628787, 357.9779544279, 357.0628351049,
        356.0780926502, 0.03544217425144, 16.95003823229, 0.0004070612181317, 0.0004069584039872,
        0.0004068543472228, 0.0004067490375107, 0.000406642464588, 0.03837056839003,
        6.662857716334)};
/* clang-format on */
