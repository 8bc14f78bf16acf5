"""The README's two commands in a clone, and the packages that it makes, each on a minimal Debian 12."""

import json
import re

import pytest
from pytest import approx

INSTALL = "apt-get update -q; DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends"
# How pytest, GoogleTest, Node, ctest and Ninja name what has failed.
FAILURE = re.compile(r"^(?:FAILED:? |ERROR |\[  FAILED  \] |\s*not ok |\s+\d+ - \w+ \((?!Skipped)).*", re.MULTILINE)


@pytest.fixture(scope="module")
def clone(buildah, source):
    """A container in which the quick start has run. Its folder is the Dockerfile's, or the compiler's cache would miss."""
    container = buildah.container("base")
    buildah.shell(container, "cp -a /source /src; cd /; /src/deploy/quickstart.sh", "--volume", f"{source}:/source:ro")
    yield container
    buildah("rm", container)


def test_a_clone_passes_its_tests(buildah, clone, tmp_path):
    status = buildah.shell(clone, "cd /src; tests/run.sh >/shared/tests.log 2>&1 && echo 0 || echo $?", "--volume", f"{tmp_path}:/shared")
    log = tmp_path / "tests.log"
    output = log.read_text(errors="replace")
    failures = "\n".join(dict.fromkeys(FAILURE.findall(output))) or output[-3000:]
    assert status == "0", f"{failures}\nAll of the output is in {log}"
    assert "100% tests passed" in output


def test_a_clones_packages_run_the_main_job_as_it_does(buildah, clone, tmp_path, free_port):
    shared = ("--volume", f"{tmp_path}:/shared")
    buildah.shell(clone, """/src/deploy/package.sh
        cp /src/build/packages/*.deb /shared; cp /src/results/cube-compression/summary.json /shared/clone.json""", *shared)

    machine = buildah.container("base")
    installed = buildah.shell(machine, f"{INSTALL} /shared/ldpm_*.deb >/dev/null; ldpm init --list >/dev/null; dpkg-query -W", *shared)
    assert not [name for name in ("libtet", "libtbb", "libcholmod", "libhwy", "libgmp-dev", "libsqlite") if name in installed]

    # As the unit would start it, with its user and its file, but on free ports.
    port = free_port()
    buildah.shell(machine, f"""{INSTALL} /shared/ldpm-server_*.deb systemd
        systemd-analyze verify --man=no /lib/systemd/system/ldpm-server.service
        systemd-analyze security --offline=true --threshold=20 ldpm-server.service
        test -L /etc/systemd/system/multi-user.target.wants/ldpm-server.service
        cd /tmp
        setpriv --reuid ldpm --regid ldpm --clear-groups $(sed -n 's/^ExecStart=//p' /lib/systemd/system/ldpm-server.service) \\
          --listen 127.0.0.1:{port} --http 127.0.0.1:0 >ready &
        trap "kill $!" EXIT
        while ! grep -q 'web on' ready; do kill -0 $!; sleep 0.1; done
        ldpm init
        LDPM_SERVER=127.0.0.1:{port} LDPM_TOKEN=$(cat /var/lib/ldpm/admin.token) ldpm run cube-compression.toml --out results
        cp results/summary.json /shared/package.json""", *shared)
    buildah.shell(machine, f"""{INSTALL} /shared/python3-ldpm_*.deb
        cd /tmp; python3 -c 'import ldpm; ldpm.run("cube-compression.toml", out="/shared/python")'
        apt-get purge -qy python3-ldpm; test ! -e /usr/lib/python3/dist-packages/ldpm""", *shared)
    assert (tmp_path / "python/curve.csv").read_text().count("\n") > 100
    buildah.shell(machine, "apt-get purge -qy ldpm-server; test -f /var/lib/ldpm/jobs/1/results/curve.csv")

    cloned, package = (json.loads((tmp_path / f"{name}.json").read_text()) for name in ("clone", "package"))
    assert package["peak_load_N"] == cloned["peak_load_N"] and package["warnings"] == []
    assert package["peak_stress_MPa"] == approx(45, rel=0.3)
