"""The paper's model for the solver SCIP, with the sines given to it directly."""

from pyscipopt import Model, quicksum, sin

import ipso


def scip_solve(system: ipso.System, time_limit: float) -> tuple[float, float]:
    """SCIP's best cost and lower bound. It stops, like `certify`, at a gap of 0.001 $/h."""
    model = Model()
    model.hideOutput()
    model.setParams({"limits/time": time_limit, "limits/absgap": 0.001})
    outputs, costs = [], []
    for a, b, c, e, f, pmin, pmax in system.to_frame().to_numpy().tolist():
        power, smooth, ripple = (
            model.addVar(lb=pmin, ub=pmax),
            model.addVar(lb=None),
            model.addVar(),
        )
        model.addCons(smooth >= a + b * power + c * power * power)
        for sign in (1, -1) if e and f else ():
            model.addCons(ripple >= sign * e * sin(f * (pmin - power)))
        outputs.append(power)
        costs += [smooth, ripple]
    model.addCons(quicksum(outputs) == system.demand)
    model.setObjective(quicksum(costs))
    model.optimize()
    return model.getPrimalbound(), model.getDualbound()
