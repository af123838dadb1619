import pytest

import flp

FLOWS = "From,To,Flow\nGoods in,Saw,4\nSaw,Lathe,3\nLathe,Mill,2\n"


@pytest.fixture
def load(tmp_path):
    """Loads a drawing's bytes, with the flows between the usual machines or with other inputs."""

    def load(data, *others, name="plan.dxf", **options):
        (tmp_path / name).write_bytes(data)
        (tmp_path / "flows.csv").write_text(FLOWS)
        inputs = [tmp_path / "flows.csv" if each == "flows" else each for each in others]
        return flp.load(*inputs, tmp_path / name, **options)

    return load
