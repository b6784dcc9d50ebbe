"""JSON that is laid out for people is still the same JSON."""

import json

import pytest

from setcover_verify.report.text import json_lines


@pytest.mark.parametrize("name", ["plain", "},\n{", "}, {", "[{", "\0", ",\n"])
def test_each_object_of_a_list_has_a_line_whatever_its_text(name):
    value = {"items": [{"name": name, "size": [1, 2]}, {"name": "b", "size": {"0": 1}}]}
    text = json_lines(value)
    assert json.loads(text) == value
    assert text.splitlines()[2:4] == [
        f"  {json.dumps(value['items'][0])},",
        '  {"name": "b", "size": {"0": 1}}',
    ]
