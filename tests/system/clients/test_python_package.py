"""The Python package, installed by pip outside the checkout and used by scripts in processes of their own."""

import contextlib
import csv
import json
import os
import shutil
import signal
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest
from harness import PATIENCE, ROOT, Cli, wait_until
from lab import PULLED_CUBE
from test_cli_connection import certificate, login

PRELUDE = """\
import json, pickle, tomllib, warnings
from pathlib import Path
import ldpm, numpy as np

def raised(kind, call, *arguments, **options):
    try:
        call(*arguments, **options)
    except kind as error:
        return error
    raise AssertionError(f"no {kind.__name__}")
"""


class Python(Cli):
    """Runs scripts as Cli runs commands, with the package and our programs within their reach."""

    def __init__(self, site, binaries, folder, scratch):
        super().__init__(binaries, folder, PYTHONPATH=str(site), PATH=f"{binaries}:{os.defpath}", TMPDIR=str(scratch))
        self.program = sys.executable
        self.scratch = scratch

    def start(self, script, **options):
        (self.folder / "script.py").write_text(PRELUDE + textwrap.dedent(script))
        return super().start("script.py", **options)

    def use(self, server):
        self.environment.update(LDPM_SERVER=server.address, LDPM_TOKEN=server.token)

    def private_processes(self):
        """The ids of the private server, its keeper and its workers, by their programs' names."""
        found = {}
        for process in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                if bytes(self.scratch) + b"/" in (process / "cmdline").read_bytes():
                    found[(process / "comm").read_text().strip()] = int(process.name)
        return found

    def has_left_nothing(self):
        return not self.private_processes() and not list(self.scratch.iterdir())


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    shutil.copytree(ROOT / "client/python", folder / "source", ignore=shutil.ignore_patterns("build", "*.egg-info"))
    offline = ["--no-index", "--no-deps", "--no-build-isolation", "--no-cache-dir"]
    subprocess.run([sys.executable, "-m", "pip", "install", *offline, "--target", folder / "site", folder / "source"], check=True)
    shutil.rmtree(folder / "source")
    return folder / "site"


@pytest.fixture
def python(site, binaries, tmp_path, tmp_path_factory, tiny_job, long_job):
    (tmp_path / "job.toml").write_text(tiny_job)
    (tmp_path / "long.toml").write_text(long_job)
    return Python(site, binaries, tmp_path, tmp_path_factory.mktemp("t"))


@contextlib.contextmanager
def under_way(python, script, sign="solving"):
    with python.start(script, start_new_session=True) as process:
        try:
            assert any(sign in line for line in process.stderr)
            yield process
        finally:
            process.kill()


def files_in(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*")}


def test_a_job_gives_what_the_command_does(python, ldpm, tmp_path):
    ldpm("run", "job.toml", "--out", "command")
    done = python("""
        result = ldpm.run("job.toml")
        table = np.genfromtxt("command/curve.csv", delimiter=",", names=True)
        assert tuple(result.curve) == table.dtype.names and type(result.summary) is dict
        assert all(np.array_equal(result.curve[name], table[name]) for name in result.curve)
        assert np.isclose(result.curve["load_N"].max(), result.summary["peak_load_N"])
        assert "load_N" in str(raised(KeyError, result.plot, y="load"))
        axes = result.plot("strain", "stress_MPa")
        assert np.array_equal(axes.lines[0].get_ydata(), table["stress_MPa"]) and axes.get_ylabel() == "stress (MPa)"
        assert pickle.loads(pickle.dumps(result)).summary == result.summary
        Path("saved/snapshots").mkdir(parents=True)
        Path("saved/snapshots/0007-cracks.vtu").write_text("of an earlier job")
        result.save("saved")
        result.save(".")
        print("ldpm", ldpm.__version__)
    """)
    assert files_in(tmp_path / "saved") == files_in(tmp_path / "command")
    assert (tmp_path / "job.toml").read_text().startswith('name = "Tiny cube"\npreset') and (tmp_path / "job.resolved.toml").exists()
    assert done.stdout == ldpm("--version").stdout
    assert "100% Tiny cube: succeeded" in done.stderr
    assert python.has_left_nothing()


def test_a_terminal_gets_one_line_with_a_bar_and_no_control_characters(python):
    shown = python.in_terminal(r'ldpm.run("job.toml", {"name": "A\x1b[2J"})').partition("\n")[0]
    assert shown.split("\r")[-2].rstrip() == f"[{20 * '#'}] 100% A?[2J: succeeded"


def test_dicts_encodings_and_overrides_make_the_same_job(python, tiny_job, tmp_path):
    text = tiny_job.replace("Tiny cube", "Würfel \\\"1\\\"").replace("shape", "Shape") + '[material]\nnormal_modulus = "50 GPa"\n'
    for encoding in ("utf-16", "cp1252"):
        (tmp_path / f"{encoding}.toml").write_text(text, encoding=encoding, newline="\r\n")
    done = python("""
        job = {
            "name": 'Würfel "1"', "preset": "concrete-benchmark", "seed": np.int64(2), "mix": None,
            "specimen": {"shape": "box", "size": np.full(3, 40.0)},
            "test": {"kind": "compression", "displacement": np.float64(0.15)},
            "material": {"normal_modulus": "50 GPa"}, "output": {"snapshots": np.bool_(False)},
        }
        ldpm.run(job, out="dict", progress=False)
        for name in ("utf-16", "cp1252"):
            ldpm.run(Path(name + ".toml"), {"seed": 2, "output.snapshots": False}, out=name, progress=False)
    """)
    (resolved,) = {(tmp_path / name / "job.toml").read_text() for name in ("dict", "utf-16", "cp1252")}
    assert all(words in resolved for words in ("Würfel", "seed = 2", "normal_modulus = 50000", "snapshots = false"))
    assert "%" not in done.stderr


def test_the_files_that_a_job_names_are_uploaded(python, ldpm, tmp_path, tiny_job):
    ldpm("mesh", "job.toml", "--out", "lab/mesh")
    (tmp_path / "lab/jobs").mkdir()
    (tmp_path / "lab/mesh/._mesh-data-tets.dat").write_text("from macOS")
    (tmp_path / "lab/mesh/mesh").write_text("[material]\ntensile_strength = 3.3\n")
    imported = tiny_job.replace('shape = "box"\nsize = [40, 40, 40]', "shape = 'imported'\nmesh = '..\\mesh'")
    (tmp_path / "lab/jobs/job.toml").write_text('material_file = "../mesh/mesh"\n' + imported)
    ldpm("run", "lab/jobs/job.toml", "--out", "command")
    python("""
        ldpm.run("lab/jobs/job.toml", out="file")
        ldpm.run("job.toml", {"specimen": {"shape": "imported", "mesh": Path("lab/mesh")}, "material_file": Path("lab/mesh/mesh")}, out="paths")
        Path("lab/mesh/mesh-data-tets.dat").write_text("1 2 x")
        assert "mesh/mesh-data-tets.dat" in raised(ldpm.InputError, ldpm.run, "lab/jobs/job.toml").problems[0].place
    """)
    assert len({(tmp_path / name / "curve.csv").read_text() for name in ("command", "file", "paths")}) == 1
    assert files_in(tmp_path / "file/inputs") == files_in(tmp_path / "command/inputs")


def test_errors_are_those_of_the_command_and_name_the_key(python, ldpm_remote, server, tmp_path, tiny_job):
    python.use(server)
    faults = {
        "typo": ("test.displacment", tiny_job.replace("displacement", "displacment")),
        "unit": ("test.displacement", tiny_job.replace("0.15", '"3 MPa"')),
        "syntax": ("", tiny_job.replace("0.15", "0,15")),
        "missing": ("mix.sieve_file", tiny_job + '[mix]\nsieve_file = "none.csv"\n'),
        "checked": ("mix.min_size", tiny_job + "[mix]\nmin_size = 9\nmax_size = 8\n"),
        "large": ("", tiny_job + "#" * (5 << 20)),
    }
    for name, (_, text) in faults.items():
        (tmp_path / f"{name}.toml").write_text(text)
    errors = json.loads(python(f"""
        errors = {{name: pickle.loads(pickle.dumps(raised(ldpm.InputError, ldpm.run, name + ".toml"))) for name in {list(faults)}}}
        print(json.dumps({{name: [error.key, str(error)] for name, error in errors.items()}}))
    """).stdout)
    for name, (key, _) in faults.items():
        assert errors[name] == [key, ldpm_remote("check", f"{name}.toml", expect=2).stderr.strip().removeprefix("ldpm: ")]
    python("""
        job = tomllib.loads(Path("job.toml").read_text())
        assert str(raised(ValueError, ldpm.run, {**job, "sead": 2})) == "sead is not a key; did you mean seed?"
        assert raised(ldpm.InputError, ldpm.run, {**job, "test": {"ends": [{1}]}}).key == "test.ends[0]"
        assert raised(ldpm.InputError, ldpm.run, job, {"test.displacement": np.nan}).key == "test.displacement"
        assert raised(ldpm.InputError, ldpm.run, job, {f"k{i}": 1 for i in range(257)}).key == "--set"
        assert raised(ldpm.InputError, ldpm.run, job, threads=-1).key == "threads"
        assert raised(ldpm.InputError, ldpm.run, job, out="job.toml/results").key == "out"
        assert "nowhere.toml: cannot read" in str(raised(ldpm.InputError, ldpm.run, "nowhere.toml"))
        assert "ldpm.fit" in str(raised(ldpm.InputError, ldpm.run, {"datasheet": {"compressive_strength": 38}}))
        assert "is a job, and not a fit" in str(raised(ldpm.InputError, ldpm.fit, job))
    """)
    assert json.loads(ldpm_remote("list", "--json").stdout) == []


def test_a_huge_study_or_job_is_refused_as_input(python, server):
    python.use(server)
    python("""
        import itertools

        for seeds in (range(1001), range(10**6), range(10**30), itertools.count(), np.arange(10**6), "1-1000000"):
            assert "more than 1000 jobs" in str(raised(ldpm.InputError, ldpm.study, "job.toml", seeds=seeds))
        for sweep in ({"seed": range(10**9)}, {"test.displacement": np.linspace(1, 2, 10**6)}, {"seed": range(40), "solver.steps": range(10, 50)}):
            assert "more than 1000 jobs" in str(raised(ldpm.InputError, ldpm.study, "job.toml", sweep=sweep))
        assert "4 MiB" in str(raised(ldpm.InputError, ldpm.study, "job.toml", seeds="1," * 10**7))
        for history in (range(10**30), np.ones(10**7)):
            assert raised(ldpm.InputError, ldpm.run, "job.toml", {"test.history": history}).key == "test.history"
        assert "4 MiB" in str(raised(ldpm.InputError, ldpm.run, {"name": "x" * 10**7}))
    """)


def test_a_check_gives_the_estimate_that_the_run_then_has(python, ldpm):
    shown = json.loads(ldpm("check", "job.toml", "--json").stdout)["estimate"]
    python(f"""
        estimate = ldpm.check("job.toml")
        assert (estimate.result_bytes, estimate.facets) == ({shown["result_bytes"]}, {shown["facets"]})
        assert ldpm.run("job.toml").estimate == estimate
        assert raised(ldpm.InputError, ldpm.check, "job.toml", {{"mix.min_size": 30}}).key == "mix.min_size"
    """)


def test_a_check_and_a_result_have_notices(python):
    python("""
        keys = {"test.duration": 3, "test.displacement": 0.01}
        assert [(notice.code, notice.key) for notice in ldpm.check("job.toml", keys).notices] == [("no-effect", "test.duration")]
        assert [notice.code for notice in ldpm.run("job.toml", keys).notices] == ["no-peak", "no-effect"]
    """)


def test_a_result_has_its_job_as_it_was_given(python):
    python("""
        job = tomllib.loads(Path("job.toml").read_text())
        job |= {"solver": {"steps": 20, "accuracy": "draft"}, "bars": [{"points": [[20, 20, 5], [20, 20, 35]], "diameter": 6, "yield_stress": 500}]}
        assert ldpm.run(job, {"seed": 2}).given == {**job, "seed": 2}
        (point,) = ldpm.study(job, {"test.displacement": 0.001}, seeds=[3, 4]).points
        assert point.results[4].given["test"]["displacement"] == 0.001 and "material" not in point.results[4].given
        assert point.warnings and all(ids == [run.id for run in point.results.values() if text in run.warnings] for text, ids in point.warnings.items())
    """)


def test_a_study_says_what_it_waits_for(python, scripted):
    api = scripted("--max-user-disk-mib", 10, "--cores", 1)
    python.use(api.server)
    api.submit(api.spec("gated"))
    large = api.spec()
    large.output.snapshot_count = 6
    api.submit(large)
    with under_way(python, 'ldpm.study("job.toml", {"output.snapshot_count": 6}, seeds=[1])', "0 of 1 jobs") as process:
        wait_until(lambda: api.get(1).progress.phase)
        (api.server.job_folder(1) / "gate").touch()
        assert "waiting (its results would pass your limit of disk" in process.stderr.readline()


def test_no_wait_for_the_server_is_untimed(python):
    """Windows lets Ctrl-C end none that is."""
    python("""
        import queue

        waits = []

        class Noting(queue.SimpleQueue):
            def get(self, block=True, timeout=None):
                waits.append(timeout)
                return super().get(block, timeout)

        queue.SimpleQueue = Noting
        ldpm.run("job.toml", {"solver.steps": 100})
        assert len(waits) > 3 and all(wait and wait < 1 for wait in waits), waits
    """)


def test_every_run_of_a_loop_warns_at_the_callers_line(python):
    done = python("""
        for _ in range(2):
            result = ldpm.run("job.toml", {"test.displacement": 0.01}, progress=False)
        print(json.dumps(result.warnings))
    """)
    warnings = json.loads(done.stdout)
    assert any("peak" in warning for warning in warnings)
    shown = [line for line in done.stderr.splitlines() if "RunWarning" in line]
    assert [line.partition("RunWarning: ")[2] for line in shown] == 2 * warnings and all("script.py:" in line for line in shown)


def test_a_warning_that_is_made_an_error_cancels_the_job(python, server, ldpm_remote):
    python.use(server)
    python("""
        warnings.simplefilter("error", ldpm.RunWarning)
        assert "modulus" in str(raised(ldpm.RunWarning, ldpm.run, "long.toml", {"material.normal_modulus": 32}))
    """)
    assert json.loads(ldpm_remote("status", 1, "--json").stdout)["state"] == "CANCELLED"


def test_a_job_that_fails_raises_with_its_results_so_far(python):
    python("""
        error = raised(ldpm.RunError, ldpm.run, "long.toml", time_limit=1, out="out")
        assert "limit" in str(error) and (error.result.state, error.result.failure) == ("FAILED", "TIME_LIMIT")
        assert len(error.result.curve["load_N"]) == Path("out/curve.csv").read_text().count("\\n") - 1
        error = raised(ldpm.RunError, ldpm.study, "job.toml", sweep={"solver.steps": [2000, 5000000]}, time_limit=3)
        assert "job 2 (solver.steps = 5000000, seed 1) failed" in str(error)
        assert [bool(point.mean) for point in error.result.points] == [True, False]
        assert np.isnan(error.result.points[0].deviation["peak_load_N"]) and len(error.result.plot().lines) == 1
    """)


def test_a_table_of_dicts_gives_what_the_command_gives_for_its_file(python, ldpm, tmp_path):
    (tmp_path / "rows.csv").write_text('name,specimen.size,measured.young_modulus (GPa)\n-A,"[30, 30, 40]",40\nB,,44\nC,,\n')
    ldpm("run", "job.toml", "--table", "rows.csv", "--out", "command")
    python("""
        rows = [{"name": "-A", "specimen.size": [30, 30, 40], "measured.young_modulus": "40 GPa"}, {"name": "B", "measured.young_modulus": "44 GPa"}, {"name": "C"}]
        study = ldpm.study("job.toml", table=rows, out="python")
        ratios = np.array([40e3, 44e3]) / [point.mean["young_modulus_MPa"] for point in study.points[:2]]
        assert np.allclose(study.comparison.ratios, ratios) and np.isclose(study.comparison.variation, ratios.std(ddof=1) / ratios.mean())
        assert [point.label for point in study.points] == ["-A", "B", "C"]
        assert list(study.comparison.plot().lines[0].get_ydata()) == [40e3, 44e3]
        assert ldpm.study("job.toml", table="rows.csv").comparison.mean == study.comparison.mean
        assert raised(ldpm.InputError, ldpm.study, "job.toml", table=[3]).key == "table"
    """)
    ours, theirs = (list(csv.DictReader((tmp_path / name / "comparison.csv").open())) for name in ("python", "command"))
    assert ours == theirs


def test_a_study_has_the_statistics_of_its_jobs(python, ldpm, tmp_path):
    ldpm("run", "job.toml", "--seeds", "3,1", "--sweep", "test.ends=sliding,fixed", "--out", "command")
    python("""
        study = ldpm.study("job.toml", seeds=np.array([3, 1]), sweep={"test.ends": ["sliding", "fixed"]}, out="python")
        assert [point.settings for point in study.points] == [{"test.ends": "sliding"}, {"test.ends": "fixed"}]
        for point in study.points:
            peaks = [point.results[seed].summary["peak_load_N"] for seed in (1, 3)]
            assert np.allclose([point.mean["peak_load_N"], point.deviation["peak_load_N"]], [np.mean(peaks), np.std(peaks, ddof=1)])
            assert 0.9 * min(peaks) < point.curve["load_N"].max() <= max(peaks)
        assert any(warning.startswith("job 3 (test.ends = fixed, seed 3): ") for warning in study.warnings)
        assert [line.get_label() for line in study.plot().lines] == ["test.ends = sliding", "test.ends = fixed"]
        error = raised(ldpm.InputError, ldpm.study, "job.toml", sweep={"mix.min_size": [4, 30]})
        assert error.key == "mix.min_size" and error.__notes__[0].endswith("mix.min_size=30")
        assert raised(ldpm.InputError, ldpm.study, "job.toml", sweep={"test.ends": "fixed"}).key == "test.ends"
        assert "1 twice" in str(raised(ldpm.InputError, ldpm.study, "job.toml", seeds=[1, 1]))
    """)
    ours, theirs = (list(csv.DictReader((tmp_path / name / "results.csv").open())) for name in ("python", "command"))
    for column in ("point", "test.ends", "jobs", "peak_load_N_mean", "peak_load_N_deviation"):
        assert [row[column] for row in ours] == [row[column] for row in theirs]
    assert (tmp_path / "python/job-4/curve.csv").read_text() == (tmp_path / "command/job-4/curve.csv").read_text()


def test_a_fit_finds_the_strength_that_made_its_curve(python, tmp_path):
    (tmp_path / "lab/jobs").mkdir(parents=True)
    (tmp_path / "lab/jobs/cube.toml").write_text('material_file = "start.toml"\n' + PULLED_CUBE)
    (tmp_path / "lab/jobs/start.toml").write_text("[material]\ntensile_strength = 4\n")
    (tmp_path / "lab/fit.toml").write_text('parameters = ["tensile_strength"]\nseeds = 2\n[[tests]]\njob = "jobs/cube.toml"\ncurve = "cube.csv"\n')
    python("""
        truth = ldpm.run("lab/jobs/cube.toml", {"material.tensile_strength": 3}).curve
        np.savetxt("lab/cube.csv", np.c_[truth["displacement_mm"], truth["load_N"]], delimiter=",", header="Displacement (mm),Load (N)", comments="")
        fit = ldpm.fit("lab/fit.toml", out="fitted")
        strength = fit.parameters["tensile_strength"]
        assert abs(strength - 3) < 0.3 and 0 < fit.deviations["tensile_strength"] < 1, fit
        assert fit.summary == json.loads(Path("fitted/fit.json").read_text())
        assert np.isclose(fit.material["material"]["tensile_strength"], strength, rtol=1e-3)
        assert np.isclose(fit.plot().lines[0].get_ydata().max(), truth["load_N"].max(), rtol=0.05)
        ldpm.run("job.toml", {"material_file": Path("fitted/material.toml")}, out="after")
        assert tomllib.loads(Path("after/job.toml").read_text())["material"]["tensile_strength"] == fit.material["material"]["tensile_strength"]

        error = raised(ldpm.InputError, ldpm.fit, {"tests": [{"job": Path("none.toml"), "curve": "lab/cube.csv"}]})
        assert error.key == "tests[0].job" and "none.toml, which does not exist" in str(error)
        Path("lab/jobs/cube.toml").write_text("\\nsead = 2")
        assert raised(ldpm.InputError, ldpm.fit, "lab/fit.toml").problems[0].place == "lab/jobs/cube.toml:2"
    """)


def test_a_choice_and_units_settle_how_a_curve_is_read(python, tmp_path):
    (tmp_path / "cube.toml").write_text(PULLED_CUBE + "[solver]\nsteps = 5000000\n")
    loads = [min(row, 15 - row / 2) for row in range(25)]
    (tmp_path / "lab.csv").write_text("Displacement,Load A,Load B\n" + "".join(f"{row},{0.3 * load},{0.5 * load}\n" for row, load in enumerate(loads)))
    python("""
        test = {"job": "cube.toml", "curve": "lab.csv", "x_unit": "0.001 mm", "y_unit": "kN"}
        fit = {"parameters": ["tensile_strength"], "seeds": 2, "tests": [test]}
        choices = raised(ldpm.InputError, ldpm.fit, fit).problems[0].choices
        assert "Load B" in choices[1].label and choices[1].settings == {"tests[0].y_column": "Load B"}
        result = raised(ldpm.RunError, ldpm.fit, fit, choices[1].settings, time_limit=0.001).result
        x, y = result.plot().lines[0].get_data()
        assert np.allclose([x[y.argmax()], y.max()], [0.01, 5000], rtol=0.05)
        assert [result.given["tests"][0][key] for key in ("x_unit", "y_column")] == ["0.001 mm", "Load B"]
    """)


@pytest.mark.parametrize("call, sign, selector, kept", [
    ('run("long.toml"', "solving", "1", "curve.csv"),
    ('study("long.toml", seeds=[1, 2]', "0 of 2 jobs", "s1", "results.csv"),
    ('fit({"tests": [{"job": "long.toml", "measured": {"compressive_strength": 50}}]}', "0 runs", "f1", "fit.json"),
])
def test_ctrl_c_cancels_on_a_shared_server(python, server, ldpm_remote, tmp_path, call, sign, selector, kept):
    python.use(server)
    with under_way(python, f'ldpm.{call}, out="out")', sign) as process:
        os.killpg(process.pid, signal.SIGINT)
        assert process.wait(PATIENCE) == -signal.SIGINT
    assert json.loads(ldpm_remote("status", selector, "--json").stdout)["state"] == "CANCELLED"
    assert (tmp_path / "out" / kept).exists()


def test_ctrl_c_cancels_a_job_whose_answer_was_on_its_way(python, server, ldpm_remote):
    python.use(server)
    python("""
        from ldpm import _submission
        upload = _submission.upload

        def interrupted(*arguments):
            upload(*arguments)
            raise KeyboardInterrupt

        _submission.upload = interrupted
        raised(KeyboardInterrupt, ldpm.run, "long.toml")
    """)
    assert [job["state"] for job in json.loads(ldpm_remote("list", "--json").stdout)] == ["CANCELLED"]


def test_ctrl_c_just_as_an_upload_has_taken_grpcs_lock_does_not_hang(python, server, ldpm_remote):
    python.use(server)
    python("""
        import sys

        def interrupt(frame, event, _):
            if event == "c_return" and frame.f_code.co_name == "__enter__" and frame.f_back.f_code.co_name == "result":
                raise KeyboardInterrupt

        sys.setprofile(interrupt)
        raised(KeyboardInterrupt, ldpm.run, "long.toml")
    """, timeout=PATIENCE)
    assert [job["state"] for job in json.loads(ldpm_remote("list", "--json").stdout)] == ["CANCELLED"]


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_private_server_ends_with_python(python, tmp_path, how):
    with under_way(python, 'ldpm.run("long.toml", out="out")') as process:
        assert {"ldpm-server", "ldpm-worker"} <= set(python.private_processes())
        os.killpg(process.pid, how)
        assert process.wait(PATIENCE) == -how
    wait_until(python.has_left_nothing)
    assert (tmp_path / "out/curve.csv").exists() == (how == signal.SIGINT)


def test_a_private_server_that_dies_leaves_no_worker(python):
    with under_way(python, 'print(raised(ldpm.ServerError, ldpm.run, "long.toml"))') as process:
        os.kill(python.private_processes()["ldpm-server"], signal.SIGKILL)
        assert "the private server has died" in process.communicate(timeout=PATIENCE)[0]
    wait_until(python.has_left_nothing)


def test_a_private_server_is_found_beside_the_command(python, binaries, tmp_path):
    (tmp_path / "bin").mkdir()
    only_here = {"PATH": str(tmp_path / "bin")}
    script = 'print(raised(ldpm.Error, ldpm.run, {"sead": 1}))'
    assert "there is no ldpm-server" in python(script, env=only_here).stdout
    (tmp_path / "bin/ldpm-server").write_text("#!/bin/sh\necho no room >&2\n")
    (tmp_path / "bin/ldpm-server").chmod(0o755)
    assert "did not start: no room" in python(script, env=only_here).stdout
    (tmp_path / "bin/ldpm").symlink_to(binaries / "ldpm")
    assert "did you mean seed?" in python(script, env=only_here).stdout
    assert python.has_left_nothing()


def test_a_job_rides_out_a_restart_and_a_rate_limit(python, start_server):
    server = start_server("--max-calls-per-second", 1)
    python.use(server)
    script = 'print(ldpm.run("job.toml", {"solver.steps": 30000}).summary["steps"])'
    with under_way(python, script) as process:
        server.restart()
        assert int(process.communicate(timeout=PATIENCE)[0]) >= 30000
    assert not server.job_folder(2).exists()


def test_a_login_with_tls_serves_only_its_own_server(python, ldpm, start_server, server, tmp_path):
    cert, key = certificate(tmp_path, "lab")
    secure = start_server("--tls-cert", cert, "--tls-key", key)
    login(ldpm, secure.token, secure.address, "--ca", "lab.pem")
    python(f"""
        import os
        from ldpm import _connection
        _connection.FIRST_ANSWER_SECONDS = 0

        def refusal(server=None):
            return str(raised(ldpm.Error, ldpm.run, {{"sead": 1}}, server=server))

        ldpm.run("job.toml")
        assert "TLS failed" in refusal(ldpm.Server(ca="{certificate(tmp_path, 'other')[0]}"))
        assert "needs a token" in refusal("{server.address}")
        assert "refused the token" in refusal(ldpm.Server("{server.address}", "wrong"))
        # This spelling leads to our own server on loopback, but the client takes it for another machine.
        os.environ.update(LDPM_SERVER="ipv4:{server.address}", LDPM_TOKEN="{server.token}")
        assert "LDPM_INSECURE=1" in refusal()
        os.environ["LDPM_INSECURE"] = "1"
        assert "did you mean seed?" in refusal()
        Path("home/.config/ldpm/config.toml").write_text("sever = 'x'", encoding="utf-16")
        assert "config.toml: sever is not a key" in refusal()
    """)
    assert (secure.job_folder(1) / "results/summary.json").exists()


def test_the_stubs_serve_the_example_of_the_api_page(python, server):
    python.use(server)
    example = (ROOT / "docs/api.md").read_text().partition("```python\n")[2].partition("```")[0]
    assert python(example).stdout.split()[-1] == "SUCCEEDED"


def test_the_example_plots_a_sweep(python, tmp_path):
    peaks = [float(line.split()[-2]) for line in python((ROOT / "examples/python/sweep.py").read_text()).stdout.splitlines()]
    assert len(peaks) == 3 and peaks == sorted(peaks)
    assert (tmp_path / "sweep.png").read_bytes().startswith(b"\x89PNG")


def test_a_server_gets_no_file_that_the_job_does_not_name(python):
    python("""
        from types import SimpleNamespace
        from ldpm._job_file import JobFile
        from ldpm.v1.job_files_pb2 import JobFileReading, ReadJobFileRequest

        Path("private.txt").write_text("not for the server")
        reading = JobFileReading(uploads=[{"path": "private.txt", "upload_name": "private.txt"}])
        mock = SimpleNamespace(job_files=SimpleNamespace(ReadJobFile=None), ask=lambda call, request: reading)
        assert "does not name" in str(raised(ldpm.ServerError, JobFile, mock, "job.toml", None, ReadJobFileRequest()))
    """)
