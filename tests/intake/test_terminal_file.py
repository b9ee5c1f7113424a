import pytest

from planner import InputError
from planner.intake import read_terminal, write_terminal
from tests.intake.files import berlin
from tests.support.samples import GOLDEN

TEXT = (GOLDEN / "weekday-gate/terminal.toml").read_text()


def test_what_is_written_reads_back():
    assert read_terminal(write_terminal(berlin()).encode(), "t.toml") == berlin()


def test_no_break_spaces_count_as_spaces():
    assert read_terminal(TEXT.replace(" = ", "\xa0=\xa0").encode(), "t.toml") == berlin()


@pytest.mark.parametrize(
    ("codec", "name"),
    [("utf-8-sig", "부산"), ("utf-16", "부산"), ("cp949", "부산 신항"), ("cp1252", "São João")],
)
def test_encodings(codec, name):
    data = TEXT.replace("Weekday gate", name).replace("\n", "\r\n").encode(codec)
    assert read_terminal(data, "t.toml").name == name


@pytest.mark.parametrize(
    ("timezone", "codec", "name"),
    [("Asia/Shanghai", "gbk", "大连港"), ("Asia/Seoul", "cp949", "부산항")],
)
def test_its_own_time_zone_tells_chinese_from_korean(timezone, codec, name):
    text = TEXT.replace("Weekday gate", name).replace("Europe/Berlin", timezone)
    assert read_terminal(text.encode(codec), "t.toml").name == name


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("mooring_h", "moring_h", "rules.moring_h: unknown key (did you mean mooring_h?)"),
        ("teu_per_h = 80", "teu_per_h = -80", "berths[2].teu_per_h"),
        ("= 1.5", "= 1,5", 'The line reads "mooring_h = 1,5". Write numbers'),
        ('"Weekday gate"', "“Weekday gate”", "Use straight quotes"),
        (TEXT, "", "The file is empty"),
        (TEXT, f"```toml\n{TEXT}```\n", "Line 1 has the mark of a Markdown code block, ```."),
        (TEXT, f"Here it is:\n\n~~~\n{TEXT}~~~", "Line 3 has the mark of a Markdown code block"),
    ],
    ids=range(7),
)
def test_a_fault_names_the_file_and_the_place(old, new, message):
    with pytest.raises(InputError, match=r"^t\.toml: ") as caught:
        read_terminal(TEXT.replace(old, new).encode(), "t.toml")
    assert message in str(caught.value)
