"""The four tracks of SMT-COMP. Each runs a solver on a problem and judges what it says."""

from collections.abc import Callable

from smtbfm.bench.results import Setting
from smtbfm.bench.tracks import incremental, model_validation, single_query, unsat_core
from smtbfm.bench.tracks.judging import Judgement, Problem

# A track returns None for a problem that is not of its kind.
Track = Callable[[Problem, tuple[str, ...], Setting], Judgement | None]

TRACKS: dict[str, Track] = {
    "single-query": single_query.run,
    "incremental": incremental.run,
    "unsat-core": unsat_core.run,
    "model-validation": model_validation.run,
}
