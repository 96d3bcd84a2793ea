"""Running SCIP: silent, repeatable, at zero gap, and open to Ctrl-C."""

from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, Final

from pyscipopt import Model

_POLL_SECONDS: Final = 0.05
_NO_LIMIT: Final = 1e9
_SETTINGS: Final = {
    "limits/gap": 0.0,
    "numerics/feastol": 1e-7,
    # SCIP's own handler prints, and turns Ctrl-C into an ordinary status.
    "misc/catchctrlc": False,
}


def new_model() -> Any:
    """An empty model with our settings."""
    model = Model("clearing")
    model.hideOutput()
    model.setParams(_SETTINGS)
    return model


def run(model: Any, seconds: float) -> str:
    """Solve and give SCIP's status. SCIP works in a thread, so that this one hears Ctrl-C."""
    model.setParam("limits/time", min(max(seconds, 0.0), _NO_LIMIT))
    with ThreadPoolExecutor(max_workers=1) as pool:
        solving = pool.submit(model.optimizeNogil)
        try:
            while not solving.done():
                wait([solving], _POLL_SECONDS)
        finally:
            while not solving.done():
                model.setParam("limits/time", 0.0)
                wait([solving], _POLL_SECONDS)
        solving.result()
    return str(model.getStatus())
