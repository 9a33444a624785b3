/* Six hours of JAK2/STAT5 signalling after a dose of Epo, in cells with nothing overexpressed or
 * blocked: Bachmann et al., "Division of labor by dual feedback regulators controls JAK2/STAT5
 * signaling over broad ligand range", Mol. Syst. Biol. 7, 516 (2011). The parameters are those of
 * the PEtab benchmark collection, to six digits. Time is in minutes.
 *
 * Epo activates the JAK2 on its receptor, which phosphorylates two sites of the receptor and then
 * STAT5. In the nucleus STAT5 transcribes CIS and SOCS3, which inhibit its activation. */
#include "models.h"

#include "constants.h"
#include "kinetics.h"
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

/* clang-format off */
#define PATHWAY(FIRST, NEXT)                                                                       \
    FIRST(epo, 1.25e-7) NEXT(cytoplasm, 0.4) NEXT(nucleus, 0.275) /* the dose and two volumes */   \
    NEXT(jak2_on, 633167) NEXT(jak2_off, 142.723) NEXT(site_on, 0.267305)                          \
    NEXT(site_block, 1e6) NEXT(unblock, 5.42981) NEXT(shp1_on, 0.001) NEXT(shp1_off, 0.0081622)    \
    NEXT(stat_by_jak2, 0.0781069) NEXT(stat_by_site, 38.9958)                                      \
    NEXT(stat_in, 0.0268865) NEXT(stat_out, 0.0745151)                                             \
    NEXT(c_delay, 0.144778) NEXT(c_rna_turn, 1000) NEXT(c_turn, 0.00839887)                        \
    NEXT(c_scale, 432.86) NEXT(c_inhibition, 7.8527e8)                                             \
    NEXT(s_delay, 1.06458) NEXT(s_rna_turn, 0.00830918) NEXT(s_turn, 10000)                        \
    NEXT(s_scale, 173.645) NEXT(s_inhibition, 10.4079)
/* clang-format on */
CONSTANTS(pathway, PATHWAY);

typedef struct gene {
    size_t first; /* of its states */
    double delay_rate, rna_turnover, protein_turnover;
    double protein_scale, inhibition;
} gene;

RHS_HELPER gene cis(const pathway_constants *p)
{
    return (gene){CIS_GENE, p->c_delay, p->c_rna_turn, p->c_turn, p->c_scale, p->c_inhibition};
}

RHS_HELPER gene socs3(const pathway_constants *p)
{
    return (gene){SOCS3_GENE, p->s_delay, p->s_rna_turn, p->s_turn, p->s_scale, p->s_inhibition};
}

/* The share of a rate that a gene's protein leaves. */
RHS_HELPER double uninhibited(gene g, double protein)
{
    return 1.0 / (1.0 + g.inhibition / g.protein_scale * protein);
}

RHS_HELPER void receptor_slopes(const pathway_constants *p, const double *restrict y,
                                double *restrict f, size_t lanes)
{
    EACH_LANE {
        const double free_of_socs3 = uninhibited(socs3(p), Y(SOCS3_GENE + PROTEIN));
        const double activation = p->jak2_on * p->epo * free_of_socs3 * Y(RECEPTOR);
        /* Rates for each receptor: of phosphorylation at either site, and of reset by SHP1. */
        const double site1 = p->site_on * free_of_socs3;
        const double site2 = 3.0 * site1 / (1.0 + p->site_block * Y(RECEPTOR_CIS));
        const double reset = p->jak2_off / TOTAL_SHP1 * Y(SHP1_ACTIVE);
        const double active = Y(RECEPTOR_PJAK2) + Y(RECEPTOR_P1) + Y(RECEPTOR_P2) + Y(RECEPTOR_P12);
        const double docking = (Y(RECEPTOR_P1) + Y(RECEPTOR_P12)) / TOTAL_RECEPTOR;
        F(RECEPTOR) = reset * active - activation;
        F(RECEPTOR_PJAK2) = activation - (site1 + site2 + reset) * Y(RECEPTOR_PJAK2);
        F(RECEPTOR_P1) = site1 * Y(RECEPTOR_PJAK2) - (site2 + reset) * Y(RECEPTOR_P1);
        F(RECEPTOR_P2) = site2 * Y(RECEPTOR_PJAK2) - (site1 + reset) * Y(RECEPTOR_P2);
        F(RECEPTOR_P12) = site2 * Y(RECEPTOR_P1) + site1 * Y(RECEPTOR_P2) - reset * Y(RECEPTOR_P12);
        F(RECEPTOR_CIS) = -p->unblock * docking * Y(RECEPTOR_CIS);
        F(SHP1_ACTIVE) =
            p->shp1_on / TOTAL_RECEPTOR * active * Y(SHP1) - p->shp1_off * Y(SHP1_ACTIVE);
        F(SHP1) = -F(SHP1_ACTIVE);
    }
}

RHS_HELPER void stat5_slopes(const pathway_constants *p, const double *restrict y,
                             double *restrict f, size_t lanes)
{
    EACH_LANE {
        const double active = Y(RECEPTOR_PJAK2) + Y(RECEPTOR_P1) + Y(RECEPTOR_P2) + Y(RECEPTOR_P12);
        const double docking = (Y(RECEPTOR_P1) + Y(RECEPTOR_P12)) / TOTAL_RECEPTOR;
        const double by_jak2 = p->stat_by_jak2 / TOTAL_RECEPTOR * active;
        const double by_receptor =
            p->stat_by_site * docking * docking * uninhibited(cis(p), Y(CIS_GENE + PROTEIN));
        const double activation =
            (by_jak2 + by_receptor) * uninhibited(socs3(p), Y(SOCS3_GENE + PROTEIN)) * Y(STAT5);
        const double imported = p->stat_in * Y(PSTAT5), exported = p->stat_out * Y(PSTAT5_NUCLEAR);
        F(STAT5) = p->nucleus / p->cytoplasm * exported - activation;
        F(PSTAT5) = activation - imported;
        F(PSTAT5_NUCLEAR) = p->cytoplasm / p->nucleus * imported - exported;
    }
}

RHS_HELPER void gene_slopes(const pathway_constants *p, gene g, const double *restrict y,
                            double *restrict f, size_t lanes)
{
    const size_t nuclear = g.first + NUCLEAR_RNA, rna = g.first + RNA;
    const size_t protein = g.first + PROTEIN;
    for (size_t stage = nuclear + 1; stage < rna; stage++) {
        EACH_LANE {
            F(stage) = g.delay_rate * (Y(stage - 1) - Y(stage));
        }
    }
    EACH_LANE {
        F(nuclear) = g.rna_turnover / TOTAL_STAT5 * Y(PSTAT5_NUCLEAR) - g.delay_rate * Y(nuclear);
        F(rna) = p->nucleus / p->cytoplasm * g.delay_rate * Y(rna - 1) - g.rna_turnover * Y(rna);
        F(protein) = g.protein_turnover * (g.protein_scale * Y(rna) - Y(protein));
    }
}

RHS_HELPER void all_slopes(const pathway_constants *p, const double *restrict y, double *restrict f,
                           size_t lanes)
{
    receptor_slopes(p, y, f, lanes);
    stat5_slopes(p, y, f, lanes);
    gene_slopes(p, cis(p), y, f, lanes);
    gene_slopes(p, socs3(p), y, f, lanes);
}

/* The compiler folds the constants into this one. */
RHS(pathway)
{
    all_slopes(&pathway_values.named, y, f, lanes);
}

RHS(adjustable)
{
    const pathway_constants p = pathway_in_use.named;
    all_slopes(&p, y, f, lanes);
}

static const double at_rest[STATES] = {
    [RECEPTOR] = TOTAL_RECEPTOR, [SHP1] = TOTAL_SHP1, [STAT5] = TOTAL_STAT5};

/* clang-format off */
static const char formulas[] = STATEMENTS(PATHWAY)
    "r' = reset*active - activation; rj' = activation - (site1 + site2 + reset)*rj\n"
    "r1' = site1*rj - (site2 + reset)*r1; r2' = site2*rj - (site1 + reset)*r2\n"
    "r12' = site2*r1 + site1*r2 - reset*r12; rc' = -unblock*docking*rc\n"
    "shp' = -shpa'; shpa' = shp1_on/3.97622*active*shp - shp1_off*shpa\n"
    "stat' = nucleus/cytoplasm*stat_out*np - signal; p' = signal - stat_in*p\n"
    "np' = cytoplasm/nucleus*stat_in*p - stat_out*np\n"
    "r(0) = 3.97622; rj(0) = 0; r1(0) = 0; r2(0) = 0; r12(0) = 0; rc(0) = 0\n"
    "shp(0) = 26.7251; shpa(0) = 0; stat(0) = 79.7536; p(0) = 0; np(0) = 0\n"
    "c1' = c_rna_turn/79.7536*np - c_delay*c1; c2' = c_delay*(c1 - c2)\n"
    "c3' = c_delay*(c2 - c3); c4' = c_delay*(c3 - c4); c5' = c_delay*(c4 - c5)\n"
    "c_rna' = nucleus/cytoplasm*c_delay*c5 - c_rna_turn*c_rna; c' = c_turn*(c_scale*c_rna - c)\n"
    "c1(0) = 0; c2(0) = 0; c3(0) = 0; c4(0) = 0; c5(0) = 0; c_rna(0) = 0; c(0) = 0\n"
    "s1' = s_rna_turn/79.7536*np - s_delay*s1; s2' = s_delay*(s1 - s2)\n"
    "s3' = s_delay*(s2 - s3); s4' = s_delay*(s3 - s4); s5' = s_delay*(s4 - s5)\n"
    "s_rna' = nucleus/cytoplasm*s_delay*s5 - s_rna_turn*s_rna; s' = s_turn*(s_scale*s_rna - s)\n"
    "s1(0) = 0; s2(0) = 0; s3(0) = 0; s4(0) = 0; s5(0) = 0; s_rna(0) = 0; s(0) = 0\n"
    "free = 1/(1 + s_inhibition/s_scale*s); activation = jak2_on*epo*free*r\n"
    "site1 = site_on*free; site2 = 3*site1/(1 + site_block*rc); reset = jak2_off/26.7251*shpa\n"
    "active = rj + r1 + r2 + r12; docking = (r1 + r12)/3.97622\n"
    "by_site = stat_by_site*docking^2/(1 + c_inhibition/c_scale*c)\n"
    "signal = (stat_by_jak2/3.97622*active + by_site)*free*stat\n";

const ivp pathway_kinetics = {
    .name = "pathway", CALLBACKS(adjustable), PARAMETERS(pathway, PATHWAY), .formulas = formulas,
    .stiff = true, .n = STATES, .x1 = 360.0, .atol_scale = 0.001, .y0 = at_rest};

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
