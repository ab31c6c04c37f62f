"""The process in which rules are analysed, so that their plain Python never holds up a server's pages.

It reads one request a line, answers with lines of progress and then one of outcome, and ends with its input.
"""

import json
import os
import signal
import sys
import time
from typing import Any

from searchcore import BreakdownClass, InputError, Rule, analyse, named_rule
from searchcore.analysis import class_symmetry
from searchcore.formats import analysis_data
from searchcore.model import read_label
from searchcore.search import prepare_kernel

REPORT = 0.3  # seconds between lines of progress


def answer(request: dict[str, Any]) -> dict[str, Any]:
    """Analyse the rule of one request, and print lines of progress meanwhile."""
    said = time.monotonic()

    def progress(share: float, stage: str) -> None:
        nonlocal said
        if time.monotonic() - said > REPORT:
            said = time.monotonic()
            print(json.dumps({"share": share, "stage": stage}), flush=True)

    if "picks" in request:
        return symmetry_of_class(request)
    rule = _rule(request)
    try:
        return {"signatures": rule.signatures, "data": analysis_data(analyse(rule, progress))}
    except InputError as error:
        return {"signatures": rule.signatures, "error": str(error)}


def symmetry_of_class(request: dict[str, Any]) -> dict[str, Any]:
    """Whether some rule of a class has an n-fold star, and the names and stars of the rules that were seen to."""
    try:
        symmetric, rules = class_symmetry(_class(request), request["picks"], request["enough"])
    except InputError as error:
        return {"error": str(error)}
    return {"symmetric": symmetric, "rules": [[".".join(rule.signatures), star.name] for rule, star in rules]}


def _rule(request: dict[str, Any]) -> Rule:
    if "signatures" in request:
        return named_rule(request["label"], request["signatures"])
    return _class(request).rule(request["pick"])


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
