"""The conventional design as a mixed-integer program: the path formulation without dominated routes."""

import time

import highspy
import numpy as np

from hubdesk import Study


def solve_conventional(study: Study, time_limit: float) -> tuple[float, float | None]:
    """The solver's seconds, without building the model, and the optimum if it was proven. Distances must be metric."""
    settings, flows, d = study.settings, study.network.flows, study.network.distances
    size, pair_count = len(d), np.count_nonzero(flows)
    # Rows: the number of hubs; then for each pair one that routes it, and one for each hub that it may pass.
    link_rows = 1 + np.arange(pair_count)[:, None] * (size + 1) + 1 + np.arange(size)
    costs, rows = [np.zeros(size)], [np.vstack([np.zeros(size, int), link_rows]).T.ravel()]
    values, lengths = [np.tile([1.0] + [-1.0] * pair_count, size)], [np.full(size, pair_count + 1)]
    for pair, (i, j) in enumerate(np.argwhere(flows > 0)):
        route = settings.collection * d[i, :, None] + settings.discount * d + settings.distribution * d[:, j]
        one_hub = route.diagonal()
        useful = (route < np.minimum(one_hub[:, None], one_hub)) & (route <= route.T)
        first, last = np.nonzero(useful)
        own_row = link_rows[pair, 0] - 1
        costs += [flows[i, j] * one_hub, flows[i, j] * route[first, last]]
        rows.append(np.column_stack([np.full(size, own_row), link_rows[pair]]).ravel())
        rows.append(
            np.column_stack([np.full(len(first), own_row), link_rows[pair, first], link_rows[pair, last]]).ravel()
        )
        values.append(np.ones(2 * size + 3 * len(first)))
        lengths += [np.full(size, 2), np.full(len(first), 3)]

    model = highspy.HighsLp()
    model.col_cost_ = np.concatenate(costs)
    model.num_col_, model.num_row_ = len(model.col_cost_), 1 + int(pair_count) * (size + 1)
    model.col_lower_, model.col_upper_ = np.zeros(model.num_col_), np.ones(model.num_col_)
    model.row_lower_ = np.append(settings.hub_count or 0, np.tile([1.0] + [-np.inf] * size, pair_count))
    model.row_upper_ = np.append(settings.hub_count or 0, np.tile([1.0] + [0.0] * size, pair_count))
    model.a_matrix_.start_ = np.append(0, np.cumsum(np.concatenate(lengths)))
    model.a_matrix_.index_, model.a_matrix_.value_ = np.concatenate(rows), np.concatenate(values)
    kinds = highspy.HighsVarType
    model.integrality_ = [kinds.kInteger] * size + [kinds.kContinuous] * (model.num_col_ - size)
    solver = highspy.Highs()
    for name, value in {"output_flag": False, "time_limit": time_limit, "mip_rel_gap": 1e-7}.items():
        solver.setOptionValue(name, value)
    solver.passModel(model)
    started = time.perf_counter()
    solver.run()
    proven = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return time.perf_counter() - started, solver.getObjectiveValue() if proven else None
