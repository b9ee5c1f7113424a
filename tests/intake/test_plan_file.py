import pytest

from planner import InputError
from planner.intake import MAX_UPLOAD_BYTES, read_decisions
from tests.support.samples import GOLDEN

TEXT = (GOLDEN / "weekday-gate/dated.json").read_text()
FAULTS = {
    "Line 1 has the mark of a Markdown code block, ```.": f"```json\n{TEXT}\n```".encode(),
    "Line 2 has the mark of a Markdown code block": f"The plan:\r\n```\r\n{TEXT}".encode("utf-16"),
    "A plan is JSON text in UTF-8": '{"calls": [{"vessel": "São João"}]}'.encode("cp1252"),
    "The file is larger than the limit of 10 MB": b"{".ljust(MAX_UPLOAD_BYTES + 1),
    "start: is required": b'{"calls": []}',
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_refusal_names_the_file_and_the_cause(cause):
    with pytest.raises(InputError) as caught:
        read_decisions(FAULTS[cause], "plan.json")

    assert str(caught.value).startswith(f"plan.json: {cause}")
