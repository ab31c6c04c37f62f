"""The examples in the docstrings run as tests, with the library's public names at hand."""

import pytest

import searchcore


@pytest.fixture(autouse=True)
def _public_names(doctest_namespace):
    doctest_namespace.update({name: getattr(searchcore, name) for name in searchcore.__all__})
