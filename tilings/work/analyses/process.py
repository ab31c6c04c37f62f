"""The process in which rules are analysed, so that their plain Python never holds up a server's pages.

It reads one request a line, answers with lines of progress and then one of outcome, and ends with its input.
"""

import json
import os
import signal
import sys
import time
from functools import lru_cache
from typing import Any

from searchcore import BreakdownClass, InputError, named_rule
from searchcore.analysis import PARTS, Study, assemble, class_symmetry
from searchcore.model import read_label
from searchcore.search import prepare_kernel

REPORT = 0.3  # seconds between lines of progress


def answer(request: dict[str, Any]) -> dict[str, Any]:
    """The outcome of a request, which is for a class's symmetry, a pick's signatures, or parts of a rule's analysis."""
    if "picks" in request:
        return symmetry_of_class(request)
    if "pick" in request:
        return {"signatures": _class(request).rule(request["pick"]).signatures}
    study = _study(request["label"], tuple(request["signatures"]))
    names = request.get("parts", [part.name for part in PARTS])
    try:
        data = assemble({part.name: part.data(study) for part in PARTS if part.name in names})
    except InputError as error:
        return {"signatures": study.rule.signatures, "error": str(error)}
    return {"signatures": study.rule.signatures, "data": data}


@lru_cache(maxsize=1)
def _study(label: str, signatures: tuple[str, ...]) -> Study:
    """A study that prints its progress. The last one is kept, since a rule's parts come in separate requests."""
    said = time.monotonic()

    def progress(share: float, stage: str) -> None:
        nonlocal said
        if time.monotonic() - said > REPORT:
            said = time.monotonic()
            print(json.dumps({"share": share, "stage": stage}), flush=True)

    return Study(named_rule(label, signatures), progress)


def symmetry_of_class(request: dict[str, Any]) -> dict[str, Any]:
    """Whether some rule of a class has an n-fold star, and the names and stars of the rules that were seen to."""
    try:
        symmetric, rules = class_symmetry(_class(request), request["picks"], request["enough"])
    except InputError as error:
        return {"error": str(error)}
    return {"symmetric": symmetric, "rules": [[".".join(rule.signatures), star.name] for rule, star in rules]}


def _class(request: dict[str, Any]) -> BreakdownClass:
    prepare_kernel(wait=True)  # A survey is in no hurry, and would take the processor from the compiler.
    return BreakdownClass(*read_label(request["label"]), tuple(request["counts"]))


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches us too, but it is the parent that stops us.
    if hasattr(os, "nice"):
        os.nice(15)
    for line in sys.stdin:
        if hasattr(signal, "setitimer"):  # Its signal ends the process, after so many seconds of the processor.
            signal.setitimer(signal.ITIMER_PROF, float(sys.argv[1]))
        print(json.dumps(answer(json.loads(line))), flush=True)
