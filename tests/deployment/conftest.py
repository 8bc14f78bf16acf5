import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest
from harness import ROOT

# All containers share these, so that a package is downloaded once, and a source is compiled once.
CACHES = ("var/cache/apt/archives", "var/cache/ccache")
VARIABLES = ("PATH=/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", "CMAKE_CXX_COMPILER_LAUNCHER=ccache", "CCACHE_DIR=/var/cache/ccache")


@pytest.fixture(scope="session")
def binaries():
    return ROOT / "build/bin"


@pytest.fixture
def free_port():
    given = set()  # A port stays free until its daemon starts, so the kernel may offer it twice.

    def find():
        while True:
            with socket.create_server(("127.0.0.1", 0)) as listener:
                port = listener.getsockname()[1]
            if port not in given:
                given.add(port)
                return port

    return find


@pytest.fixture(scope="session")
def source(tmp_path_factory):
    """A clean clone of the last commit."""
    folder = tmp_path_factory.mktemp("source")
    subprocess.run(["git", "clone", "--quiet", ROOT, folder], check=True)
    return folder


class Buildah:
    """Builds and runs images with no daemon. A container shares this machine's network."""

    def __init__(self, folder):
        self.command = ["buildah", "--storage-driver", "vfs", "--root", folder / "storage", "--runroot", folder / "run"]
        self.caches = []
        for cache in CACHES:
            (folder / cache).mkdir(parents=True)
            self.caches += ["--volume", f"{folder / cache}:/{cache}"]

    def __call__(self, *arguments):
        result = subprocess.run([*self.command, *arguments], capture_output=True, text=True)
        assert result.returncode == 0, result.stdout[-3000:] + result.stderr[-3000:]
        return result.stdout.strip()

    def container(self, image):
        return self("from", "--pull-never", image)

    def shell(self, container, script, *flags):
        return self("run", "--isolation", "chroot", *self.caches, *flags, container, "--", "sh", "-ec", script)


@pytest.fixture(scope="session")
def buildah():
    """It has the image "base": a minimal Debian 12 that reaches apt and npm in the way that this machine does."""
    with tempfile.TemporaryDirectory(dir="/var/tmp") as name:
        folder, root = Path(name), Path(name) / "base"
        sources = next(path for path in map(Path, ("/etc/apt/sources.list.d/debian.sources", "/etc/apt/sources.list")) if path.exists())
        settings = [f"--aptopt={path}" for path in Path("/etc/apt/apt.conf.d").iterdir() if "Acquire::http" in path.read_text()]
        subprocess.run(["mmdebstrap", "--quiet", "--variant=minbase", "--mode=root", "--include=ccache", *settings, "bookworm", root, sources], check=True)
        shutil.copy("/etc/ssl/certs/ca-certificates.crt", root / "root/trusted.crt")
        registry = subprocess.run(["npm", "config", "get", "registry"], check=True, capture_output=True, text=True).stdout
        (root / "root/.npmrc").write_text(f"cafile=/root/trusted.crt\nregistry={registry}")
        (root / "etc/dpkg/dpkg.cfg.d/quick").write_text("force-unsafe-io\n")  # Nothing here needs to survive a crash.
        tool = Buildah(folder)
        scratch = tool.container("scratch")
        tool("add", scratch, root, "/")
        tool("config", *(f"--env={variable}" for variable in VARIABLES), scratch)
        tool("commit", "--rm", scratch, "base")
        yield tool
