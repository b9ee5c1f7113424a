"""Terminals' own files, which are not ours to commit. Skipped where they are not at hand."""

import pytest

from tests.intake.files import read
from tests.support.samples import ROOT

FOLDER = ROOT.parent / "shared/schedules"
WORKBOOK = "kr_16terminals_2026-07-29.xlsx"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the published files are not here")


@pytest.mark.parametrize(
    ("name", "sheet", "expected"),
    [
        ("kr_hpnt_2025-10-30_week.csv", None, (27, 16_374, 23_817)),
        ("kr_hpnt_2025-07-24_planned.csv", None, (80, 55_189, 78_687)),
        ("kr_hpnt_2025-09-05_actual.csv", None, (92, 60_422, 74_021)),
        ("us_virginia_2026-08.csv", None, (186, 0, 0)),
        ("us_savannah_garden_city_2026-08.csv", None, (143, 0, 0)),
        ("br_8terminals_2024-01.xlsx", None, (593, 0, 0)),
        ("dcsa_ovs_example.json", None, (0, 0, 0)),
        (WORKBOOK, "PNIT", (18, 21_055, 23_583)),
        # The sheet's own sum is 200 less: it has a discharge of -200, which counts as not stated.
        (WORKBOOK, "PNC", (38, 34_052, 31_615)),
        (WORKBOOK, "HPNT", (23, 20_469, 24_814)),
        (WORKBOOK, "HJNC", (22, 24_598, 29_932)),
        (WORKBOOK, "BNCT", (22, 22_837, 25_249)),
        (WORKBOOK, "DGT", (48, 24_446, 27_835)),
        (WORKBOOK, "GWCT", (16, 296, 650)),
        (WORKBOOK, "PNCT", (12, 0, 0)),
        (WORKBOOK, "E1CT", (11, 609, 625)),
        (WORKBOOK, "ICON", (20, 4_859, 4_863)),
        (WORKBOOK, "HBCT", (20, 6_398, 6_323)),
        (WORKBOOK, "BPT", (67, 22_273, 22_461)),
        (WORKBOOK, "BCT", (34, 15_029, 15_894)),
        (WORKBOOK, "KITL", (20, 3_976, 3_345)),
        (WORKBOOK, "PCTC", (13, 1_608, 1_605)),
        (WORKBOOK, "DDCT", (5, 0, 0)),
    ],
)
def test_calls_and_totals_as_the_file_counts_them(name, sheet, expected):
    calls = read((FOLDER / name).read_bytes(), sheet=sheet, unit="teu").calls
    discharge, load = sum(c.discharge_teu for c in calls), sum(c.load_teu for c in calls)
    assert (len(calls), discharge, load) == expected
