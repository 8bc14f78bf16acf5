"""Retries, studies, lists, deletion and backups."""

import subprocess
from concurrent.futures import ThreadPoolExecutor

from harness import Server, refused, wait_until


def members(study):
    return [member.job_id for point in study.points for member in point.members]


def test_racing_retries_make_one_job_and_one_study(scripted):
    api = scripted()
    with ThreadPoolExecutor(4) as pool:
        jobs = set(pool.map(lambda _: api.submit(request_id="a").id, range(8)))
        studies = set(pool.map(lambda _: api.submit_study([api.spec("s")], [1, 2], request_id="b").id, range(8)))
    api.server.restart()
    api.reconnect()
    assert jobs == {api.submit(request_id="a").id} and len(studies) == 1 and len(api.list().jobs) == 3


def test_a_study_checks_each_point_once_and_shares_its_files(scripted, monkeypatch, tmp_path):
    monkeypatch.setenv("CHECK_LOG", str(tmp_path / "checks"))
    api = scripted()
    specs = [api.spec("a"), api.spec("b")]
    for spec in specs:
        spec.material_file = "mesh/nodes"
    study = api.submit_study(specs, [4, 5, 6], [("mesh/nodes", b"x")])
    assert (tmp_path / "checks").read_text().split() == ["a", "b"]
    specs = [api.get(job).spec for job in members(study)]
    assert [(spec.name, spec.seed) for spec in specs] == [(name, seed) for name in "ab" for seed in (4, 5, 6)]
    assert len({(api.server.job_folder(job) / "inputs/mesh/nodes").stat().st_ino for job in members(study)}) == 1


def test_a_study_is_queued_whole_or_not_at_all(scripted):
    api = scripted("--max-queued", 5)
    with refused("INVALID_ARGUMENT", "with name=many problems: "):
        api.submit_study([api.spec(), api.spec("many problems")], [1, 2])
    with refused("RESOURCE_EXHAUSTED", "--max-queued"):
        api.submit_study([api.spec()], range(6))
    with refused("RESOURCE_EXHAUSTED", "may have 1000"):
        api.submit_study([api.spec()], range(1001))
    with refused("INVALID_ARGUMENT", "twice"):
        api.submit_study([api.spec()], [1, 1])
    assert not api.list().jobs and not api.ask("ListStudies").studies
    assert not list((api.server.data / "jobs").iterdir())


def test_a_study_is_cancelled_and_deleted_as_one(scripted):
    api = scripted("--cores", 1)
    study = api.submit_study([api.spec("gated")], [1, 2, 3])
    with refused("FAILED_PRECONDITION", "cancel it first"):
        api.ask("DeleteStudy", id=study.id)
    api.ask("CancelStudy", id=study.id)
    wait_until(lambda: api.ask("GetStudy", id=study.id).cancelled == 3)
    api.ask("DeleteJob", id=members(study)[0])
    assert members(api.ask("DeleteStudy", id=study.id)) == members(study)[1:]
    assert not api.ask("ListStudies").studies and not list((api.server.data / "jobs").iterdir())
    assert api.submit().id == 4


def test_list_filters(scripted):
    api = scripted()
    ann = api.new_user("ann")
    for client, name in ((api, "Größe 100%"), (ann, "fails"), (ann, "GRÖßE 1")):
        client.wait(client.submit(api.spec(name)).id)
    for wanted, filters in (
        ([3, 1], {"name_contains": "größe"}),
        ([1], {"name_contains": "%"}),
        ([2], {"states": ["FAILED", "QUEUED"]}),
        ([3], {"states": ["SUCCEEDED"], "owner": "Ann"}),
        ([2], {"min_id": 2, "max_id": 2}),
        ([3, 2, 1], {"max_id": 2**64 - 1}),
        ([], {"min_id": 2**64 - 1}),
    ):
        assert [job.id for job in api.list(**filters).jobs] == wanted, filters


def test_the_log_is_cut_to_its_end(scripted):
    api = scripted("--checkpoint-seconds", 7)
    job_id = api.wait(api.submit().id).id
    assert "--checkpoint-seconds 7" in api.ask("GetJobLog", id=job_id).text
    (api.server.job_folder(job_id) / "worker.log").write_bytes(b"line\n" * 100_000 + b"\xff\0end\n")
    log = api.ask("GetJobLog", id=job_id)
    assert log.truncated and log.text.startswith("line\n") and log.text.endswith("end\n")


def test_only_jobs_that_have_ended_expire(scripted):
    api = scripted("--expire-days", 1e-5, "--cores", 2)
    running, ended = api.submit(api.spec("gated")).id, api.submit().id
    wait_until(lambda: not api.server.job_folder(ended).exists())
    assert [job.id for job in api.list().jobs] == [running]


def test_a_backup_of_a_busy_server_restores_to_the_same_results(start_server, connect, binaries, tmp_path):
    def run(*words):
        return subprocess.run([binaries / "ldpm-server", *words], capture_output=True, text=True)

    api = connect(start_server("--checkpoint-seconds", 0.05, "--cores", 1))
    ended = api.wait(api.submit().id).id
    running, queued = api.submit(api.spec(steps=20_000)).id, api.submit().id
    wait_until((api.server.job_folder(running) / "checkpoint").exists)
    assert run("backup", "--data", api.server.data, "--to", tmp_path / "backup").returncode == 0
    assert "not an empty folder" in run("restore", "--from", tmp_path / "backup", "--data", api.server.data).stderr
    assert "not a complete backup" in run("restore", "--from", api.server.data, "--data", tmp_path / "x").stderr

    restored = Server(binaries, tmp_path)
    assert run("restore", "--from", tmp_path / "backup", "--data", restored.data).returncode == 0
    try:
        copy = connect(restored.start())
        for job in (ended, running, queued):
            assert copy.wait(job).state == api.wait(job).state == api.Job.SUCCEEDED
            assert copy.download(job, ["curve.csv"]) == api.download(job, ["curve.csv"])
    finally:
        restored.stop()
