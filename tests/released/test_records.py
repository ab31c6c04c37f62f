"""The comparison on which the other tests rest."""

import pytest

from .records import differences

OLD = {"count": "3", "items": [{"value": 0.5, "reason": "Too small."}], "seconds": 1.0}


def test_more_keys_other_words_and_free_values_are_no_difference():
    new = {"count": "3", "items": [{"value": 0.5 + 1e-13, "reason": "It is too small.", "more": 1}], "seconds": 2.0}
    assert list(differences(OLD, new, {"seconds"})) == []


@pytest.mark.parametrize(
    "new",
    [
        OLD | {"count": 3},
        OLD | {"items": []},
        OLD | {"items": [{"value": 0.51, "reason": "Too small."}]},
        OLD | {"items": [{"value": 0.5, "reason": None}]},
        {"count": "3", "items": OLD["items"]},
    ],
)
def test_what_is_lost_or_changed_is_one(new):
    assert len(list(differences(OLD, new, {"seconds"}))) == 1
