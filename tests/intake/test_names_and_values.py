import pytest

from tests.intake.files import berlin, column, facts, faults, read, said

A, B, C = "2027-06-14 06:00", "2027-06-15 08:00", "2027-06-16 10:00"


@pytest.mark.parametrize(
    "header",
    [
        "Tên tàu;Số chuyến;Thời gian đến dự kiến;Thời gian rời;Chiều dài (m);Mớn nước"
        ";Cầu bến;Nhập;Xuất",
        "Nama Kapal;Voyage;Rencana Kedatangan;Berangkat;Panjang Kapal;Sarat;Dermaga;Bongkar;Muat",
        "Nome nave;Viaggio;Data di arrivo;Partenza;Lunghezza;Pescaggio;Banchina;Sbarco;Imbarco",
        "Scheepsnaam;Reis;Verwachte aankomst;Vertrek;Lengte;Diepgang;Ligplaats;Lossen;Laden",
        "Gemi Adı;Sefer No;TAHMİNİ VARIŞ;Kalkış Tarihi;Gemi Boyu;Su Çekimi;Rıhtım;Tahliye;Yükleme",
        "船舶名稱;航次;預計抵達時間;預計離港時間;船舶總長;吃水深度;船席;卸櫃量;裝櫃量",
        "Nom du navire;N° voyage;Arrivée prévue;Départ;Longueur;Tirant d'eau;Quai;Import;Export",
        "Ocean Vessel;Our Voyage;Pilot ETA;ETD Forecast;Registered Length;Summer Draught;"
        "Assigned Berth;Forecast Discharge;Forecast Load",
        "SHIPNAME;VOYAGENO;ETADATE;ETDDATE;SHIPLENGTH;MAXDRAFT;BERTHNO;DISCHQTY;LOADQTY",
    ],
)
def test_more_languages_and_unknown_words(header):
    schedule = read(header, f"ALDER;1W;{A};{B};210;11,5;Q1;100;200", unit="teu")
    (call,) = schedule.calls
    assert facts(schedule) == [("ALDER", "1W", A, 100, 200)]
    assert (call.etd.day, call.loa_m, call.draft_m, call.berth) == (15, 210, 11.5, "Q1")


def test_what_only_looks_like_a_field_is_named_and_not_read():
    schedule = read(
        "Vessel Flag,Vessel,Next Port ETA,ETB,Air Draft,Length of stay,Reefer Load,IMO,Tiefe",
        f"MT,ALDER,{C},{A},45,20,30,1,11.5",
    )
    (call,) = schedule.calls
    assert (call.eta.day, call.draft_m, call.loa_m, call.load_teu, call.imo) == (
        14,
        None,
        None,
        0,
        "",
    )
    for name in ("Next Port ETA", "Air Draft", "Length of stay", "Reefer Load", "IMO", "Tiefe"):
        assert f"column {name}: " in said(schedule)
    taken, ignored = schedule.column_lines()
    assert taken == "columns taken: vessel = Vessel; eta = ETB; etb = ETB"
    assert ignored.startswith("columns ignored: Vessel Flag, Next Port ETA, Air Draft")


def test_a_total_does_not_count_against_a_column():
    schedule = read("Ship,ETA,Summer draught", f"A,{A},15", f"B,{B},16", "Total,,31")
    assert column(schedule, "draft_m") == [15, 16]


@pytest.mark.parametrize(
    ("name", "one", "other"),
    [("Draft", "40", "20"), ("Draught (cm)", "1219", "610"), ("LOA/Draft", "300/12.19", "99/6.1")],
)
def test_drafts_in_other_units_and_packed(name, one, other):
    schedule = read(f"Ship,ETA,{name}", f"A,{A},{one}", f"B,{B},{other}")
    assert column(schedule, "draft_m") == [12.19, 6.1]


def test_the_deeper_of_two_drafts_counts():
    assert column(read("Ship,ETA,Draft Fwd,Draft Aft", f"A,{A},10.5,11.2"), "draft_m") == [11.2]


@pytest.mark.parametrize("name", ["Time At Berth", "Berthing time", "Arrival date", "ETA"])
def test_small_numbers_are_never_dates(name):
    lines = (f"Ship,{name}", "A,14.5", "B,18.9")
    assert "No column is known to hold eta" in faults(*lines, year=2027)
    assert "is not a date" in faults(*lines, year=2027, mapping={"eta": name})


def test_no_optional_column_refuses_a_terminal_s_own_file():
    schedule = read(
        "Ship,ETA,Priority,Truck share,LOA,Latest departure,Draft,Allowed berths,hours@West",
        f"A,{A},-1,40,-3,soon,44'6\",Nowhere,5",
        f"B,{A},2,0.4,200,,135,North,",
        terminal=berlin(),
    )
    assert (column(schedule, "priority"), column(schedule, "draft_m")) == ([1, 2], [13.56, None])
    assert said(schedule).count("The call is read without it") == 6


def test_a_part_of_a_volume_is_not_taken_for_the_whole():
    for parts in ("20',40'", "Full,Empty"):
        schedule = read("Ship,ETA,Import,", f",,{parts}", f"A,{A},1,2")
        assert schedule.lacks_volumes
        assert "only a part" in said(schedule)
