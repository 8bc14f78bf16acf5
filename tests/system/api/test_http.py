"""The HTTP gateway, through Python's own client and curl."""

import io
import json
import os
import re
import signal
import subprocess
import zipfile
from urllib.parse import quote, urlencode

import pytest
from harness import PATIENCE, ROOT
from lab import CURVE_FIT, PULLED_CUBE
from web_client import MULTIPART, Web, events_of, multipart


@pytest.fixture
def web(start_server):
    server = start_server("--http", "127.0.0.1:0")
    return Web(server, server.token)


def rows_of(events):
    return [row["values"] for event in events for row in event["data"].get("rows", [])]


def test_a_job_from_submission_to_deletion(web, tiny_job):
    job = web("POST", "/api/jobs?request_id=once&priority=-2", tiny_job.encode("utf-16"))
    assert (job["name"], job["priority"]) == ("Tiny cube", -2)
    assert web("POST", "/api/jobs?request_id=once", tiny_job)["id"] == job["id"]
    assert web.await_end(job)["state"] == "SUCCEEDED"
    assert len(web("GET", "/api/jobs?state=SUCCEEDED&state=FAILED&name_contains=tiny+cu&owner=")["jobs"]) == 1
    assert web("GET", "/api/jobs?state=RUNNING") == {}
    assert "stat is not a parameter" in web("GET", "/api/jobs?stat=RUNNING", expect=400)["error"]
    assert web("GET", "/api/jobs?name_contains=%74iny%20cu") != web("GET", "/api/jobs?name_contains=tiny%2Bcu") == {}
    for faulty in ["%", "%4", "%zz", "%%41"]:
        assert "two hexadecimal digits" in web("GET", "/api/jobs?owner=" + faulty, expect=400)["error"]
    assert web("GET", "/api/jobs/1/log")["text"]
    web("DELETE", "/api/jobs/1")
    web("GET", "/api/jobs/1", expect=404)


def test_events_resume_with_no_gap(web, tiny_job):
    job = web("POST", "/api/jobs", tiny_job)
    events = list(events_of(web.open("GET", "/api/jobs/1/events")))
    assert events[-1]["event"] == "end" and events[-2]["data"]["job"]["state"] == "SUCCEEDED"
    lines = (web.server.job_folder(job["id"]) / "results/curve.csv").read_text().splitlines()
    curve = [[float(value) for value in line.split(",")] for line in lines[1:]]
    assert rows_of(events) == curve and int(events[-2]["id"]) == len(curve)
    resumed = list(events_of(web.open("GET", "/api/jobs/1/events?first_row=2", headers={"Last-Event-ID": "7"})))
    assert rows_of(resumed) == curve[7:] and int(resumed[-2]["id"]) == len(curve)


def test_cancelling_ends_the_events_and_a_watcher_does_not_hold_up_a_stop(web, long_job):
    web("POST", "/api/jobs", long_job)
    with web.open("GET", "/api/jobs/1/events"):
        assert web.server.stop() == 0
    web.server.start()
    events = events_of(web.open("GET", "/api/jobs/1/events"))
    next(events)
    web("DELETE", "/api/jobs/1", expect=409)
    assert web("POST", "/api/jobs/1/cancel")["state"] == "CANCELLED"
    assert list(events)[-1]["event"] == "end"


def test_files_come_back_whole_and_never_as_pages(scripted, tiny_job):
    server = scripted("--http", "127.0.0.1:0").server  # Its worker reads none of the files.
    web = Web(server, server.token)
    files = {"a/prüf; 1.svg": b"<svg><script>alert(1)</script></svg>", "empty": b"", "big": os.urandom(3 << 20)}
    body = multipart(tiny_job + "".join(f'[[elastic.meshes]]\nfile = "{name}"\n' for name in files), *files.items())
    web.await_end(web("POST", "/api/jobs", (body[at : at + 9973] for at in range(0, len(body), 9973)), MULTIPART))
    archive = zipfile.ZipFile(io.BytesIO(web("GET", "/api/jobs/1/archive")))
    listed = web("GET", "/api/jobs/1/files")["files"]
    assert {f"job-1/{file['name']}": file["bytes"] for file in listed} == {
        entry.filename: entry.file_size for entry in archive.infolist()
    }
    assert archive.testzip() is None and "job-1/curve.csv" in archive.namelist()
    assert {entry.extract_version for entry in archive.infolist()} == {20}, "some readers cannot stream ZIP64"
    for name, data in files.items():
        with web.open("GET", "/api/jobs/1/files/inputs/" + quote(name)) as response:
            assert response.read() == data == archive.read("job-1/inputs/" + name)
        assert response.getheader("Content-Type") == "application/octet-stream"
        assert re.fullmatch(r"attachment; filename=\"[\w.%]+\"(; filename\*=\S+)?", response.getheader("Content-Disposition"))
    for path in ["/api/jobs/1/files/../order.pb", "/../examples/biaxial.toml", "/%2e%2e/examples/biaxial.toml"]:
        web("GET", path, expect=404)


def test_bad_uploads_are_refused(web, tiny_job):
    for body, words in [
        (multipart(tiny_job, ("a", b"1"))[:-9], "last boundary"),
        (multipart(tiny_job, ("a", b"1"), ("a", b"2")), "twice"),
        (multipart(tiny_job, ("../a", b"1")), "cannot name a file"),
        (multipart(tiny_job).replace(b'"job"', b'"work"'), 'named "job"'),
    ]:
        assert words in web("POST", "/api/jobs", body, MULTIPART, expect=400)["error"]
    assert web("GET", "/api/jobs") == {}


def test_problems_name_the_field_and_the_line(web, tiny_job):
    bad = tiny_job.replace("40]", "-1]")
    answers = [
        web("POST", "/api/convert", {"toml": bad}),
        web("POST", "/api/validate", bad),
        web("POST", "/api/jobs", bad, expect=400),
        web("POST", "/api/studies?seeds=1-2", bad, expect=400),
    ]
    for answer in answers:
        assert [(problem["field"], problem["line"]) for problem in answer["problems"]] == [("specimen.size[2]", 6)]
    assert answers[0]["spec"]["specimen"]["size"] == [40, 40, -1]
    assert web("POST", "/api/convert", {"toml": "seed = 1\nname = \n"})["problems"][0]["line"] == 2
    unknown = web("POST", "/api/validate", tiny_job.replace("concrete-benchmark", "jelly"))["problems"][0]
    assert (unknown["field"], unknown["line"]) == ("preset", 2)


def test_problems_have_codes(web, tiny_job):
    def found(path, text, **expectation):
        return [(problem.get("field"), problem["code"]) for problem in web("POST", path, text, **expectation)["problems"]]

    assert found("/api/validate", tiny_job.replace("40]", "-1]")) == [("specimen.size[2]", "CODE_INVALID")]
    assert found("/api/validate", tiny_job.replace('kind = "compression"', "")) == [("test.kind", "CODE_MISSING")]
    assert found("/api/validate", "name = \n") == [(None, "CODE_IN_FILE")]
    assert found("/api/jobs?priority=11", tiny_job, expect=400) == [("priority", "CODE_INVALID")]


def test_every_example_survives_the_form(web):
    examples = web("GET", "/api/examples")["examples"]
    assert {example["id"] for example in examples} == {path.stem for path in ROOT.glob("examples/*.toml")}
    for example in examples:
        read = web("POST", "/api/convert", {"toml": example["toml"]})
        written = web("POST", "/api/convert", {"spec": read["spec"]})
        assert read["problems"] == written["problems"] == []
        assert web("POST", "/api/convert", {"toml": written["toml"]})["spec"] == read["spec"]
    sieve = web("GET", "/api/examples/sieve-curve/files/sieve-curve.csv")
    assert sieve == (ROOT / "examples/sieve-curve.csv").read_bytes()
    spec = web("POST", "/api/convert", {"spec": {"material": {"normal_modulus": "30 GPa"}}})["spec"]
    assert spec == {"material": {"normal_modulus": 30000}}


def test_the_schema_describes_a_form(web, tiny_job):
    schema = web("GET", "/api/schema")
    fields = [field for message in schema["messages"].values() for field in message]
    assert {field["message"] for field in fields if "message" in field} | {"FitSpec"} == set(schema["messages"])
    size = next(field for field in schema["messages"]["Specimen"] if field["name"] == "size")
    assert (size["type"], size["unit"], size["count"], size["repeated"]) == ("number", "mm", 3, True)
    assert any({"word": "uniaxial-strain", "value": "KIND_UNIAXIAL_STRAIN"} in field.get("choices", []) for field in fields)
    assert web("POST", "/api/validate", tiny_job)["resolved"]["preset"] in schema["presets"]


def test_a_study(web, tiny_job):
    query = urlencode({"name": "Two by two", "seeds": "1-2", "sweep": "test.displacement=0.05,0.1"})
    study = web("POST", "/api/studies?" + query, tiny_job)
    assert [len(point["members"]) for point in study["points"]] == [2, 2]
    web("POST", "/api/studies/1/cancel")
    for job in web("GET", "/api/jobs?study_id=1")["jobs"]:
        web.await_end(job)
    assert web("GET", "/api/studies")["studies"][0]["name"] == "Two by two"
    web("GET", "/api/studies/1/report")
    web("DELETE", "/api/studies/1")
    assert web("GET", "/api/jobs") == {}


def test_one_connection_serves_many_requests(web):
    connection = web.connect()
    for method, status in [("GET", 200), ("HEAD", 200), ("PUT", 405), ("GET", 200)]:
        connection.request(method, "/api/load", headers=web.headers)
        response = connection.getresponse()
        response.read()
        assert (response.status, response.will_close) == (status, False)


def test_the_documented_curl_commands(web, tiny_job, tmp_path):
    (tmp_path / "cube.toml").write_text(tiny_job)
    for file in ROOT.glob("examples/sieve-curve.*"):
        (tmp_path / file.name).write_bytes(file.read_bytes())
    (tmp_path / "fit.toml").write_text(CURVE_FIT.replace("cube.", "beam."))
    (tmp_path / "beam.toml").write_text(PULLED_CUBE)
    (tmp_path / "beam.csv").write_text("displacement_mm,load_N\n0,0\n0.001,1500\n0.002,3000\n0.003,4400\n0.005,5500\n0.01,5000\n0.02,4000\n")
    script = re.search(r"```sh\n(.*?)```", (ROOT / "docs/http.md").read_text(), re.DOTALL)[1]
    variables = {"PATH": os.defpath, "URL": web.server.web, "LDPM_TOKEN": web.server.token}
    done = subprocess.run(["sh", "-ec", script], cwd=tmp_path, env=variables, capture_output=True, timeout=PATIENCE)
    assert done.returncode == 0, done.stderr
    verdict, fit = map(json.loads, done.stdout.splitlines()[-2:])
    assert b"event: end" in done.stdout and "estimate" in verdict and fit["name"] == "Batch 3"
    assert zipfile.ZipFile(tmp_path / "job-1.zip").read("job-1/curve.csv") == (tmp_path / "curve.csv").read_bytes()


def test_ldpm_ui_signs_in_and_keeps_its_jobs(ldpm, tiny_job, tmp_path):
    addresses = set()
    for expected_id in "12":
        with ldpm.start("ui") as ui:
            try:
                ui.web, _, token = ui.stdout.readline().strip().partition("/#token=")
                assert ui.web.startswith("http://127.0.0.1:")
                addresses.add(ui.web)
                assert Web(ui, token)("POST", "/api/jobs", tiny_job)["id"] == expected_id
                assert "already running" in ldpm("ui", expect=1).stderr
            finally:
                ui.send_signal(signal.SIGINT)
            assert ui.wait(PATIENCE) == 0
    assert (tmp_path / "home/.local/share/ldpm/jobs/2").is_dir()
    assert len(addresses) == 1, "a browser keeps drafts by the address"
