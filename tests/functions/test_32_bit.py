"""A 32-bit NumPy 2.0, as in xlwings Lite, refuses int64 where a function wants indices."""

import re

import numpy as np

from tests.helpers import ROOT
from wiu_addin.stats.spread.resampling import resampled_sds

WANTS_INDICES = re.compile(r"\.(take|repeat|bincount|reduceat|compress)\(|np\.(put|choose)\(")
GIVES_INT64 = re.compile(r"\.(integers|multinomial|binomial|poisson)\(|int64")


class Strict(np.ndarray):
    def take(self, indices):
        return np.asarray(self).take(indices.astype(np.int32, casting="safe"))


def test_the_bootstrap_gives_the_same_resamples(monkeypatch):
    samples = np.arange(12.0).reshape(2, 6) ** 2
    expected = resampled_sds(samples, 50, np.random.default_rng(0))
    monkeypatch.setattr(np, "intp", np.int32)
    assert (resampled_sds(samples.view(Strict), 50, np.random.default_rng(0)) == expected).all()


def test_no_other_module_makes_int64_beside_such_a_function():
    for path in (ROOT / "wiu_addin").rglob("*.py"):
        code = re.sub("#.*", "", path.read_text("utf-8"))
        if WANTS_INDICES.search(code):
            lines = filter(GIVES_INT64.search, code.splitlines())
            assert [line for line in lines if "np.intp" not in line] == [], path
