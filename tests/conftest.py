"""Fixtures, and seeded Hypothesis."""

import matplotlib
import pytest
from hypothesis import settings

import ipso

matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def units3():
    return ipso.load_case("units3")


@pytest.fixture(scope="session")
def units40():
    return ipso.load_case("units40")


@pytest.fixture
def write(tmp_path):
    """Make a file from text or bytes."""

    def make(content, name="units.csv", encoding="utf-8"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return make
