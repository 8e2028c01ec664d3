import pytest
import yaml

from benchmarks.labels_registers import asking_register


@pytest.fixture(autouse=True)
def no_settling(monkeypatch):
    monkeypatch.setattr("ascertain.checking.ATTENDED_SECONDS", 0)


@pytest.fixture
def written(tmp_path):
    """Write a simulated register that asks from day 150, of 800 cases. `change` edits its extract."""

    def write(fault=None, habit=None, change=lambda extract: extract, without=(), seed=500, **settings):
        register = asking_register(seed, fault, habit)
        change(register.extract).to_csv(tmp_path / "extract.csv", index=False)
        columns = {role: name for role, name in register.settings["columns"].items() if role not in without}
        (tmp_path / "register.yaml").write_text(yaml.safe_dump(register.settings | {"columns": columns} | settings))
        return tmp_path / "register.yaml"

    return write
