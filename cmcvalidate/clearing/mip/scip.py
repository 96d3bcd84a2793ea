"""Running SCIP: silent, repeatable, at zero gap, and open to Ctrl-C."""

from concurrent.futures import Future, wait
from threading import Thread
from typing import Any, Final

from pyscipopt import SCIP_PARAMSETTING, Model

_POLL_SECONDS: Final = 0.05
_GRACE_SECONDS: Final = 1.0
_NO_LIMIT: Final = 1e9
_SETTINGS: Final = {
    "limits/gap": 0.0,
    "numerics/feastol": 1e-7,
    "misc/usesymmetry": 0,
    # Further rounds of cuts at the root take seconds, even for ten all-or-nothing variables.
    "separating/maxroundsroot": 5,
    # SCIP's own handler prints, and turns Ctrl-C into an ordinary status.
    "misc/catchctrlc": False,
}


def new_model() -> Any:
    """An empty model with our settings."""
    model = Model("clearing")
    model.hideOutput()
    # SCIP's presolve drops optima when one row holds both a huge pair and one of 0.001 MW.
    model.setPresolve(SCIP_PARAMSETTING.OFF)
    # The slow heuristics run solvers of their own, which can print and are hard to stop.
    model.setHeuristics(SCIP_PARAMSETTING.FAST)
    model.setParams(_SETTINGS)
    return model


def run(model: Any, seconds: float) -> str:
    """Solve and give SCIP's status. SCIP works in a thread, so that this one hears Ctrl-C."""
    model.setParam("limits/time", min(max(seconds, 0.0), _NO_LIMIT))
    solving: Future[None] = Future()

    def optimise() -> None:
        try:
            solving.set_result(model.optimizeNogil())
        except Exception as error:
            solving.set_exception(error)

    try:
        Thread(target=optimise, daemon=True).start()
        while not solving.done():
            wait([solving], _POLL_SECONDS)
    except KeyboardInterrupt:
        # Unlike a request to interrupt, a time limit holds even if the solve has yet to begin.
        model.setParam("limits/time", 0.0)
        wait([solving], _GRACE_SECONDS)
        raise
    solving.result()
    return str(model.getStatus())
