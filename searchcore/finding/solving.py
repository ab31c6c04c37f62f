"""Making an attempt: the candidates of its window go to a SAT solver."""

import gc
import sys
import time
from collections import deque
from contextlib import suppress
from pathlib import Path

from pysat.solvers import Cadical195, Glucose42

from ..analysis import is_primitive
from ..model import sound, words_of, write_label
from ..parsing import parse_factor
from ..search import is_refuted
from .attempts import Attempt, Trial, Verdict
from .candidates import Candidates
from .windows import TooLarge

BASE_MEMORY = 200 * 2**20  # Python, numba and the compiled loops
BYTES_PER_CANDIDATE = 450  # at the peak, with the solver's clauses
CONFLICTS = 20_000  # that a first try may take; each retry has four times as many
STRIDE = 5_000  # conflicts between two looks at the memory


def make_attempt(attempt: Attempt, memory: int) -> Trial:
    """Try one window, in about so many bytes. It holds the interpreter, so it belongs in a process of its own."""
    start, tiles, factor = time.process_time(), attempt.tile_set, parse_factor(attempt.n, attempt.factor)
    if is_refuted(tiles, attempt.case, factor):
        return Trial(attempt, Verdict.SCREENED, 0, time.process_time() - start)
    most = max(memory - BASE_MEMORY, memory // 4) // BYTES_PER_CANDIDATE
    try:
        candidates = Candidates(tiles, factor, attempt.case, attempt.radius, most, attempt.seed + attempt.retry)
    except TooLarge:
        return Trial(attempt, Verdict.TOO_LARGE, 0, time.process_time() - start)
    verdict, model = (Verdict.NONE_IN_WINDOW, []) if candidates.is_empty else _solve(candidates, attempt, memory)
    trial = Trial(attempt, verdict, candidates.count, time.process_time() - start)
    if verdict is not Verdict.FOUND:
        return trial
    rule = sound(candidates.rule(model))
    if attempt.symmetric and not is_primitive(rule):  # Its star need not occur in every tiling.
        return trial._replace(verdict=Verdict.UNDECIDED)
    return trial._replace(label=write_label(tiles, factor, words_of(rule)), signatures=rule.signatures)


def _solve(candidates: Candidates, attempt: Attempt, memory: int) -> tuple[Verdict, list[int]]:
    stars = list(candidates.symmetric_stars()) if attempt.symmetric else []
    if attempt.symmetric and not stars:
        return Verdict.NONE_IN_WINDOW, []
    # Most windows are decided in a few conflicts, so the time goes into loading, which Glucose does faster.
    with Cadical195() if attempt.retry else Glucose42() as solver:
        if attempt.retry:
            solver.configure({"phase": 0, "lucky": 0, "walk": 0})  # Nearly all candidates are left out of a rule.
        gc.disable()  # It would go through the clauses again and again.
        for clauses in candidates.clauses():
            deque(map(solver.add_clause, clauses), maxlen=0)
        gc.enable()
        chosen = range(candidates.variable_count + 1, candidates.variable_count + 1 + len(stars))
        solver.append_formula([-star, tile] for star, tiles in zip(chosen, stars, strict=True) for tile in tiles)
        solver.append_formula([list(chosen)] if stars else [])
        for _ in range(CONFLICTS * 4**attempt.retry // STRIDE):
            solver.conf_budget(STRIDE)
            if (satisfied := solver.solve_limited()) is not None:
                return (Verdict.FOUND, solver.get_model()) if satisfied else (Verdict.NONE_IN_WINDOW, [])
            if peak_memory() > memory:
                break
    return Verdict.UNDECIDED, []


def peak_memory() -> int:
    """The most bytes that this process has held, or 0 where the system does not say."""
    if sys.platform == "linux":  # Its `ru_maxrss` starts at the peak of the process that launched this one.
        with suppress(OSError, IndexError):
            status = Path("/proc/self/status").read_bytes()
            return 1024 * int(status.partition(b"VmHWM:")[2].split()[0])
        return 0
    with suppress(ImportError):
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return 0
