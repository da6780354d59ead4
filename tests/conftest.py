import os
from pathlib import Path

import pytest

# Where Cython is installed, pySMT compiles its parser on import, and parallel workers collide.
os.environ["PYSMT_CYTHON"] = "false"


@pytest.fixture(scope="session")
def inputs():
    """The folder of scripts from outside the project, with regress/ and benchmarks/ in it."""
    folder = os.environ.get("SMTBFM_INPUTS")
    if not folder:
        pytest.skip("SMTBFM_INPUTS names no folder of outside scripts")
    return Path(folder)
