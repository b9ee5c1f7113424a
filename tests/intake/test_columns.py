import pytest

from tests.intake.files import PLAIN, berlin, facts, faults, read, said

WHEN = "2027-03-24 05:30"


@pytest.mark.parametrize(
    "header",
    [
        "Vessel Name,Out Voyage,Estimated Time of Arrival,Import moves,Export moves",
        "vesselName,voyOut,etb,discharge,load",
        "Ship,Voyage,Berth Time,Disch,Load",
        "Ship,Voyage,ETA Pilot,Total discharge,Total load",
        "모선명,선사항차,접안(예정)일시,양하수량(VAN),적하수량(VAN)",
        "船名 (英文),出口航次,计划靠泊(ETA),卸船箱量,装船箱量",
        "本船名,次航,着岸予定日時,揚げ本数,積み本数",
        "Navio,Viagem,Previsão de Atracação,Descarga,Embarque",
        "Buque,Viaje,Fecha estimada de llegada,Descarga,Carga",
        "Schiffsname,Exportreise,Ankunft(Soll),Löschen,Laden",
        "船名 Vessel,Voy. No.,ETA (KST),jumlah bongkar,jumlah muat",
    ],
)
def test_columns_are_known_by_meaning(header):
    assert facts(read(header, f"A,007,{WHEN},100,200")) == [("A", "007", WHEN, 160, 320)]


def test_false_friends():
    schedule = read(
        "터미널,Carrier,접안,입항,출항,입항시간,입항일시,입항 예정일시,"
        "capacity,Export Cargo Cutoff,Load port",
        f"ABCD01,Amber,P,1E,2W,9,2027-03-24 09:10,{WHEN},8000,2027-03-23 12:00,Busan",
    )
    assert facts(schedule) == [("Amber", "2W", WHEN, 0, 0)]
    assert (schedule.calls[0].call_id, schedule.terminals) == ("ABCD01", {})


def test_a_name_goes_before_a_code_and_an_arrival_before_a_berthing():
    schedule = read(
        "vessel_id,name,ETB,ETA", f"AMB,Amber,2027-03-25 01:00,{WHEN}", f"B,Birch,{WHEN},"
    )
    assert [fact[:3] for fact in facts(schedule)] == [("Amber", "", WHEN), ("Birch", "", WHEN)]
    assert "row 3, column ETA: Empty, so the time in ETB is taken" in said(schedule)


def test_packed_cells():
    schedule = read(
        "모선항차(선사항차)Head (Bridge) Stern;선명(ROUTE);접안예정일시;작업량 적하 / 양하 / Shift",
        f"AMBR002 (01E/02W)41 (47) 60;AMBER REACH(PX2);({WHEN});1,556 / 1,770 / 348",
        unit="teu",
    )
    assert facts(schedule) == [("AMBER REACH", "01E/02W", WHEN, 1770, 1556)]
    assert (schedule.calls[0].call_id, schedule.calls[0].service) == ("AMBR002", "PX2")
    assert facts(read("Vessel/Voyage,ETA", f"Amber 2 / 01E,{WHEN}"))[0][:2] == ("Amber 2", "01E")
    assert read("선박명 Bitt,ETA", f"AMBER 1 04(+5m),{WHEN}").calls[0].vessel == "AMBER 1"
    assert "is not discharge / load" in faults("Ship,ETA,양하/적하", f"A,{WHEN},300")


def test_the_order_of_a_packed_total_is_stated():
    schedule = read("Ship,ETA,Moves (L/D)", f"A,{WHEN},10/20", unit="teu")
    assert facts(schedule)[0][3:] == (20, 10)
    assert "read as load / discharge" in said(schedule)


def test_a_volume_column_that_is_not_read_is_named():
    assert "column Load: Its name suggests" in said(read("Ship,ETA,Load", f"A,{WHEN},steel"))


def test_the_planner_corrects_the_mapping():
    lines = ("Week 12", "Boot,Wann,Raus,Rein", f"A,{WHEN},1,2")
    assert "The columns are: Boot, Wann, Raus, Rein. (--map)" in faults(*lines)
    mapping = {"vessel": "Boot", "eta": "wann", "discharge": "Raus", "load_teu": "4"}
    assert facts(read(*lines, mapping=mapping, unit="teu")) == [("A", "", WHEN, 1, 2)]
    assert "no column 'Ship'" in faults(*lines, mapping={"vessel": "Ship"})
    assert "no field 'ship'" in faults(*lines, mapping={"ship": "Boot"})


def test_a_slip_in_the_plain_form_s_header():
    assert "hold load_teu" in faults(PLAIN.replace("load", "lod"), f"A,1,{WHEN},1,2")
    assert "Two columns have this name" in faults(f"{PLAIN},eta", f"A,1,{WHEN},1,2,{WHEN}")
    assert "Is it priority?" in said(read(f"{PLAIN},priorty", f"A,1,{WHEN},1,2,3"))


def test_an_etd_is_never_a_limit():
    (call,) = read("Ship,ETA,ETD,LOA (ft)", f"A,{WHEN},2027-03-25 05:30,1000").calls
    assert (call.etd.day, call.latest_departure, call.loa_m) == (25, None, 304.8)


def test_a_berth_is_known_in_any_case_and_width():
    header, row = "vessel,eta,allowed_berths,HOURS@SOUTH", "A,2027-03-24 05:30,Ｎｏｒｔｈ|south,7"
    (call,) = read(header, row, terminal=berlin()).calls
    assert (call.allowed_berths, call.hours) == (("North", "South"), {"South": 7})

    twice = faults(f"{header},hours@South", f"{row},8", terminal=berlin())
    assert "Another column is hours@South too" in str(twice)
