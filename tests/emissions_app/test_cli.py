import json
import os
import subprocess
import sys

import pytest

from dispersion.calculation import compile_engine
from emissions_app.cli import main
from tests import plants
from tests.processes import clean_environment

BOILER = str(plants.example_path("boiler-house"))


def test_calculate_prints_only_json(capsys, tmp_path):
    grid = {"x_min": -400, "y_min": 0, "step_m": 200, "columns": 5, "rows": 2}
    (tmp_path / "p.json").write_text(json.dumps(plants.example("boiler-house") | {"grid": grid}))
    assert main(["calculate", str(tmp_path / "p.json"), "--json", "--fields"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert {"complies", "findings", "plumes", "criteria", "norms"} <= result.keys()
    assert result["criteria"][0]["field"][0] == pytest.approx([0.37234, 0.23591, 0, 0.23591, 0.37234], rel=0.02)


@pytest.mark.parametrize(("flags", "lines"), [(["--json"], 1), ([], 0)])
def test_calculate_says_in_one_line_when_it_has_not_run_the_audit(flags, lines, capsys):
    assert main(["calculate", BOILER, *flags]) == 0
    printed = capsys.readouterr()
    assert sum(line.startswith("The audit has not been run.") for line in printed.err.splitlines()) == lines
    assert json.loads(printed.out)["complies"] if flags else "Point to check " in printed.out


def test_a_plant_that_fails_is_no_failure_of_the_command(capsys):
    assert main(["calculate", str(plants.example_path("cement-mill"))]) == 0
    assert "The plant does not comply." in capsys.readouterr().out


def test_stack_height(capsys):
    assert main(["stack-height", BOILER, "g-1"]) == 0
    assert "article 9 requires at least 19.7 m" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["calculate", "missing.json"], "missing.json: The file cannot be read: No such file"),
        (["calculate", "bad.json", "--json"], "bad.json: sources[0].height_m: -35 is not possible here"),
        (["stack-height", BOILER, "7"], "There is no source “გ-7”. The project has these sources: გ-1."),
        (["dossier", BOILER, "-o", "out.txt"], "out.txt: The dossier's file name must end in .pdf, .docx or .xlsx"),
    ],
)
def test_bad_input_exits_2_with_the_place_and_the_cause(arguments, message, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "bad.json").write_text(json.dumps(plants.example("boiler-house")).replace(": 35", ": -35"))
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out


@pytest.mark.slow
def test_commands_on_files_touch_no_data_folder(tmp_path):
    environment = os.environ | {"ZDG_DATA_DIR": str(tmp_path / "data")}
    command = [sys.executable, "-m", "emissions_app", "calculate", BOILER, "--json"]
    assert json.loads(subprocess.run(command, env=environment, capture_output=True, check=True).stdout)["complies"]
    assert not (tmp_path / "data").exists()


def test_serving_on_windows_says_what_to_do(capsys, monkeypatch):
    monkeypatch.delattr("signal.SIGHUP")
    assert main(["serve"]) == 2
    assert "Use WSL" in capsys.readouterr().err


@pytest.mark.slow
def test_cached_kernels_run_in_a_new_process_without_the_compiler_or_scipy(tmp_path):
    compile_engine()
    script = f"""
import sys
from emissions_app.cli import main
main(["calculate", {str(plants.example_path("cement-mill"))!r}, "--json"])
from dispersion.calculation import compile_engine
compile_engine()
print([name for name in ("numba.np.arraymath", "scipy.optimize") if name in sys.modules])
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True, env=clean_environment(tmp_path)
    )
    result, loaded = done.stdout.splitlines()
    assert (json.loads(result)["complies"], loaded) == (False, "[]")


@pytest.mark.slow
def test_a_pdf_leaves_no_temporary_file(tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    command = [sys.executable, "-m", "emissions_app", "dossier", BOILER, "-o", tmp_path / "out.pdf"]
    subprocess.run(command, env=clean_environment(tmp_path, TMPDIR=str(temporary)), capture_output=True, check=True)
    assert not list(temporary.iterdir())


@pytest.mark.parametrize("command", [["dossier", BOILER, "-o"], ["audit", BOILER, "--save"]])
@pytest.mark.parametrize(("name", "cause"), [("missing/out.pdf", "No such file"), ("folder.pdf", "Is a directory")])
def test_an_output_that_cannot_be_written_is_refused_before_the_work(command, name, cause, capsys, tmp_path):
    (tmp_path / "folder.pdf").mkdir()
    assert main([*command, str(tmp_path / name)]) == 2
    [line] = capsys.readouterr().err.splitlines()
    assert line.startswith(f"zdg: {tmp_path / name}: The file cannot be written: {cause}")
    assert [path.name for path in tmp_path.rglob("*")] == ["folder.pdf"]
