import pytest

import flp
from flp.samples import SAMPLE_NAMES
from tests.inputs.tables.support import LINKS


@pytest.mark.parametrize("options", [{}, {"floor": "row"}, {"floor": "2x2", "cell_size": 2}])
def test_no_option_hides_that_new_flows_replaced_the_project(tmp_path, options):
    (tmp_path / "flows.csv").write_text(LINKS)
    problem = flp.load(SAMPLE_NAMES[0], tmp_path / "flows.csv", **options)
    assert problem.names == ("Saw", "Mill", "Pack")
    assert "so they replace all of it" in " ".join(problem.notes)
