"""The examples in the docstrings run as tests, with the library's public names at hand."""

import pytest

import searchcore
from searchcore.search import prepare_kernel


@pytest.fixture(autouse=True, scope="session")
def _compiled_kernel():
    """Or the first tests would be interpreted, and leave a compiler behind."""
    prepare_kernel(wait=True)


@pytest.fixture(autouse=True)
def _public_names(doctest_namespace):
    doctest_namespace.update({name: getattr(searchcore, name) for name in searchcore.__all__})
