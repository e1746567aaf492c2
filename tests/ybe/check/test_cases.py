import json
import pickle

import pytest

from tests.cases import PAPER, PASTES
from tests.ybe.check.matrices import case
from ybe.check import solves, verify, verify_reading
from ybe.notation import read

NUMERIC = {
    "shastry-hubbard-mathematica",
    "kauffman-bracket-numpy-print",
    "dense-floats-mathematica",
    "xxz-snapshot-numpy-repr",
}


@pytest.mark.parametrize("name", PAPER)
def test_the_papers_matrices_get_a_proved_verdict_and_rank(name):
    matrix = case(name)
    verdict = verify(matrix, explain=False)
    form = "standard-additive" if matrix.spectral else "standard-constant"
    assert (form in verdict.forms) == solves(matrix, form) == PAPER[name]["solves"]
    assert verdict.verdict == ("solution" if PAPER[name]["solves"] else "not_solution")
    assert (verdict.certainty, verdict.rank_proved) == ("proved", True)
    assert verdict.rank == PAPER[name]["rank"]


@pytest.mark.parametrize("name", PASTES)
def test_pastes_get_exactly_their_forms(name):
    verdict = verify(case(name))
    assert list(verdict.forms) == PASTES[name]["forms"]
    assert verdict.certainty == ("numeric" if name in NUMERIC else "proved")
    assert json.loads(json.dumps(verdict.to_json(), allow_nan=False))["forms"] == list(
        verdict.forms
    )
    assert pickle.loads(pickle.dumps(verdict)).message == verdict.message


def test_another_choice_of_spectral_parameter_is_tried_before_a_no():
    reading = read("[[t + x**2, 0, 0, 0], [0, t, x**2, 0], [0, x**2, t, 0], [0, 0, 0, t + x**2]]")
    assert not verify(reading.matrix, explain=False).forms
    chosen, verdict = verify_reading(reading)
    assert chosen in reading.alternatives
    assert verdict.forms == ("standard-additive",)


def test_a_reading_that_fails_in_every_way_is_kept_and_explained():
    reading = read(PAPER["H2x"]["latex"])
    chosen, verdict = verify_reading(reading)
    assert chosen is reading
    assert len(verdict.conditions) == 3
