import pandas as pd
import pytest

import ipso

from .systems import DATA


@pytest.mark.parametrize(
    ("file", "case", "demand", "claimed", "cost", "feasible", "matches", "below"),
    [
        ("units3_park2006_ipso", "units3", None, 8234.07, 8234.1286, True, True, False),
        ("units3_park2006_ga", "units3", None, 8237.60, 8234.2209, True, False, False),
        ("units40_park2006_ipso", "units40", None, 121432.1767, 121441.1807, True, False, False),
        (
            "units40_park2006_ipso",
            "units40_park",
            None,
            121432.1767,
            121432.1807,
            True,
            True,
            False,
        ),
        ("units40_pedroso", "units40", None, 121412.535519, 121412.5716, True, True, False),
        ("units13_1800_pedroso", "units13", None, 17963.8292, 17963.8842, True, True, False),
        ("units13_2520_pedroso", "units13", 2520, 24169.9177, 24169.9322, True, True, False),
        ("units6_gaing_pso", "units6", None, 15449.882, 15449.8822, True, True, False),
        ("units6_hcro_de", "units6", None, 15443.075, 15443.0756, False, True, True),
    ],
)
def test_published_dispatches(file, case, demand, claimed, cost, feasible, matches, below):
    system, path = ipso.load_case(case, demand), DATA / "dispatches" / f"{file}.csv"
    for power in ipso.read_dispatch(path, system), pd.read_csv(path)["power"].tolist():
        report = ipso.audit(system, power, claimed)
        assert round(report.cost, 4) == cost
        assert (report.feasible, report.claim_matches) == (feasible, matches)
        assert report.claim_below_optimum is below
        assert report.verdict.startswith("Sound") == (feasible and matches) == report.sound


def test_each_broken_limit_is_named():
    report = ipso.audit(ipso.load_case("units6"), [360, 201, 270, 40, 170, 90])
    assert [(v.unit, v.kind, v.limit) for v in report.violations] == [
        ("1", "zone", 350),
        ("2", "pmax", 200),
        ("3", "ramp_up", 265),
        ("4", "pmin", 50),
        ("4", "ramp_down", 60),
    ]
    assert "Unit 2 is at 201 MW, above its maximum of 200 MW" in report.verdict
    assert report.claim_matches is None and report.claim_below_optimum is None


def test_a_gap_between_fuels_is_forbidden():
    rows = {"a": [0, 0], "b": [1, 1], "c": [0, 0], "pmin": [0, 20], "pmax": [10, 30]}
    system = ipso.System(**rows, unit=[1, 1], fuel=[1, 2], demand=5)
    assert [v.kind for v in ipso.audit(system, [15]).violations] == ["fuel_gap"]


def test_the_allowance_follows_the_decimals(units3):
    assert ipso.audit(units3, ["300", "400", "149"]).feasible
    assert not ipso.audit(units3, ["300.0", "400.0", "149.0"]).feasible
    assert ipso.audit(units3, [300, 400, 149], decimals=0).allowed_imbalance == 1.5
    assert ipso.audit(units3, [300.26691, 400, 149.725]).allowed_imbalance == 0.01


def test_coarse_rounding_does_not_excuse_an_impossible_claim(units3):
    report = ipso.audit(units3, ["299", "400", "150"], claimed="8225")
    assert report.feasible and report.claim_matches and report.claim_below_optimum


def test_without_a_proof_the_claim_may_be_unknown(units40):
    power = ipso.certify(units40).power
    verdicts = [
        ipso.audit(units40, power, claim, time_limit=0).claim_below_optimum
        for claim in (121_000, 121_405, 122_000)
    ]
    assert verdicts == [True, None, False]


def test_outputs_are_matched_by_name(units3):
    assert ipso.audit(units3, {3: 150, 1: 300, 2: 400}).power.tolist() == [300, 400, 150]
    assert ipso.audit(units3, ipso.certify(units3).to_frame()[::-1]).sound
    with pytest.raises(ipso.IpsoError, match="3 is missing"):
        ipso.audit(units3, {1: 300, 2: 400})


@pytest.mark.parametrize("claimed", ["cheap", float("nan"), "8,234.07"])
def test_a_bad_claim_is_refused(units3, claimed):
    with pytest.raises(ipso.IpsoError, match="claimed"):
        ipso.audit(units3, [300, 400, 150], claimed)
