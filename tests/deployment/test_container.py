import json
import os
import shutil
import signal
import subprocess
from pathlib import Path

from harness import PATIENCE, ROOT, Cli, wait_until

USER = 741


def descendant_named(pid, name):
    for children in Path(f"/proc/{pid}/task").glob("*/children"):
        for child in map(int, children.read_text().split()):
            if found := child if Path(f"/proc/{child}/comm").read_text().strip() == name else descendant_named(child, name):
                return found
    return None


def test_a_job_survives_a_stop_of_the_container(buildah, source, binaries, tmp_path, free_port):
    buildah("build", "--isolation", "chroot", "--pull-never", "--format", "docker", "--build-arg", "BASE=base", *buildah.caches, "-t", "ldpm", source)
    image = json.loads(buildah("inspect", "--type", "image", "ldpm"))["Docker"]["config"]
    assert list(image["Volumes"]) == ["/var/lib/ldpm"]
    data, tls = tmp_path / "data", tmp_path / "tls"
    for folder in (data, tls):
        folder.mkdir()
    subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost",
                    "-keyout", tls / "key.pem", "-out", tls / "cert.pem"], check=True, capture_output=True)
    for path in (data, tls / "key.pem"):
        shutil.chown(path, USER, USER)
    port = free_port()
    settings = {"LISTEN": f"127.0.0.1:{port}", "HTTP": f"127.0.0.1:{free_port()}", "TLS_CERT": "/etc/ldpm/tls/cert.pem",
                "TLS_KEY": "/etc/ldpm/tls/key.pem", "CHECKPOINT_SECONDS": 1000}
    flags = [word for key, value in settings.items() for word in ("--env", f"LDPM_SERVER_{key}={value}")]
    flags += ["--volume", f"{data}:/var/lib/ldpm", "--volume", f"{tls}:/etc/ldpm/tls:ro"]

    def new_container():
        name = buildah.container("ldpm")
        buildah("config", "--volume", "/var/lib/ldpm-", name)  # Buildah would mount a volume of its own over ours.
        return name

    def serving(work):
        command = [*buildah.command, "run", "--isolation", "chroot", *flags, new_container(), "--", *image["Entrypoint"]]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as container:
            assert container.stdout.readline().startswith("listening on")
            server = descendant_named(container.pid, "ldpm-server")
            try:
                assert Path(f"/proc/{server}").stat().st_uid == USER
                token = (data / "admin.token").read_text().strip()
                work(Cli(binaries, tmp_path, LDPM_SERVER=f"localhost:{port}", LDPM_TOKEN=token, LDPM_CA=str(tls / "cert.pem")))
            finally:
                os.kill(server, signal.Signals[image["StopSignal"]])
            assert container.wait(PATIENCE) == 0

    job = (ROOT / "examples/cube-compression.toml", "--set", "solver.steps=5000")

    def begin(ldpm):
        assert buildah.shell(new_container(), image["Healthcheck"]["Test"][1], *flags) == "ok"
        ldpm("submit", *job)
        wait_until(lambda: json.loads(ldpm("status", 1, "--json").stdout).get("progress", {}).get("fraction", 0) > 0.2)

    def finish(ldpm):
        ldpm("wait", 1)
        assert "resuming from the checkpoint" in ldpm("logs", 1).stdout
        ldpm("get", 1, "--out", "resumed")

    serving(begin)
    assert (data / "jobs/1/checkpoint").exists()
    serving(finish)
    Cli(binaries, tmp_path)("run", *job, "--out", "local")
    assert (tmp_path / "resumed/curve.csv").read_bytes() == (tmp_path / "local/curve.csv").read_bytes()
