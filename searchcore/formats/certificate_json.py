"""Certificates as JSON."""

import hashlib
import json
from pathlib import Path
from typing import Any

from ..algebra import Factor, check_order
from ..errors import InputError
from ..model import check_twins
from ..parsing import read_triangles
from ..search import Certificate, check_screen_size, check_set
from .json_values import as_integer, as_integers, as_list, as_object
from .text import dump_json, format_of, load_json

CERTIFICATE_FORMAT = "tilings-certificate/1"


def write_certificate(certificate: Certificate) -> str:
    """The text of a certificate file."""
    data = _data(certificate)
    return dump_json(data | {"sha256": _digest(data)})


def holds_certificate(data: Any) -> bool:
    """Whether parsed JSON says that it is a certificate."""
    return str(format_of(data)).startswith("tilings-certificate")


def read_certificate(content: bytes | str | Path) -> Certificate:
    """The certificate in a file, or in its content. `Certificate.fault` says whether it holds."""
    return _read(load_json(content))


def certificate_fault(data: Any) -> tuple[Certificate, str | None]:
    """The certificate in parsed JSON, and why it fails. Multipliers have some slack, so a checksum notices changes."""
    certificate = _read(data)
    changed = data.get("sha256") not in (None, _digest(_data(certificate)))
    return certificate, certificate.fault() or ("It has been changed since it was written." if changed else None)


def _data(certificate: Certificate) -> dict[str, Any]:
    return {
        "format": CERTIFICATE_FORMAT,
        "n": certificate.factor.n,
        "factor": list(certificate.factor.coefficients),
        "tiles": list(map(str, certificate.triangles)),
        "arrows": certificate.arrows,
        "proofs": [
            {"marking": marking, "case": case, "multipliers": list(multipliers)}
            for (marking, case), multipliers in certificate.multipliers.items()
        ],
    }


def _digest(data: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(data).encode()).hexdigest()


def _read(data: Any) -> Certificate:
    if format_of(data) != CERTIFICATE_FORMAT:
        raise InputError(f'A certificate is an object with "format": "{CERTIFICATE_FORMAT}".')
    data = as_object(data, "The file", "n", "factor", "tiles", "arrows", "proofs")
    n = check_order(as_integer(data["n"], "n"))
    factor = Factor(n, as_integers(data["factor"], "factor", n // 2))
    triangles = read_triangles(n, map(str, as_list(data["tiles"], "tiles")))
    if not triangles or not (arrows := str(data["arrows"]).strip()):
        raise InputError('A certificate needs some "tiles", and "arrows" that are all, standard or a marking.')
    check_set(triangles)
    if arrows in ("all", "standard"):
        check_twins(triangles)
    check_screen_size(triangles)
    multipliers = {}
    for i, item in enumerate(as_list(data["proofs"], "proofs")):
        proof, place = as_object(item, f"proofs[{i}]", "marking", "case", "multipliers"), f"proofs[{i}].multipliers"
        listed = as_list(proof["multipliers"], place)
        multipliers[str(proof["marking"]), str(proof["case"])] = as_integers(listed, place, len(listed))
    return Certificate(factor, triangles, arrows, multipliers)
