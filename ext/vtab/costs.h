/* What a plan is said to cost. The figures are not times: they steer SQLite to the order of tables
 * that gives the right rows, and that is not quadratic. */
#ifndef PM_VTAB_COSTS_H
#define PM_VTAB_COSTS_H

#include "vtab/plan.h"

/* What the planner has found out beside the plan itself. */
struct pm_plan_traits {
    bool is_blocked;          /* an argument comes from a table that this plan would put later */
    bool reads_next_argument; /* the query reads the first argument that the plan does not take */
    bool is_last_resort;      /* its keys may be those of a row value */
    bool has_literal_arguments;
    bool forgoes_interval; /* a table that it would put later has both bounds of a column */
};

struct pm_plan_cost {
    double cost, rows;
};

struct pm_plan_cost pm_plan_estimate(const struct pm_signature *signature,
                                     const struct pm_plan *plan, struct pm_plan_traits traits);

#endif
