"""A real Slurm of two nodes, on loopback."""

import contextlib
import os
import re
import signal
import socket
import subprocess
from pathlib import Path

from harness import wait_until

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmUser=root
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool-%n
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmdParameters=config_overrides
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0
SlurmdTimeout=10
MinJobAge=2
NodeName=n1 NodeHostname={host} NodeAddr=127.0.0.1 Port={ports[1]} CPUs=1 RealMemory=2000
NodeName=n2 NodeHostname={host} NodeAddr=127.0.0.1 Port={ports[2]} CPUs=1 RealMemory=2000
PartitionName=all Nodes=ALL Default=YES MaxTime=60
PartitionName=short Nodes=ALL MaxTime=5
"""
ACCOUNTING = """
AccountingStorageType=accounting_storage/slurmdbd
AccountingStorageHost=127.0.0.1
AccountingStoragePort={ports[3]}
AccountingStoragePass={folder}/munge.socket
AccountingStorageEnforce=limits
"""
ACCOUNTING_DAEMON = """
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
CommunicationParameters=NoInAddrAny
DbdHost={host}
DbdAddr=127.0.0.1
DbdPort={ports[3]}
PidFile={folder}/slurmdbd.pid
SlurmUser=root
StorageType=accounting_storage/mysql
StorageHost=127.0.0.1
StoragePort={ports[4]}
StorageUser=root
"""


def slurm(*command):
    return subprocess.run(command, capture_output=True, text=True).stdout.strip()


class Cluster:
    def __init__(self, folder, ports):
        self.folder = folder
        self.ports = ports
        self.daemons = {}

    def configure(self, file, text):
        (self.folder / file).write_text(text.format(folder=self.folder, host=socket.gethostname().split(".")[0], ports=self.ports))

    def boot(self, settings="", accounting=False):
        folder = self.folder
        self.configure("slurm.conf", CONFIGURATION + settings + (ACCOUNTING if accounting else ""))
        (folder / "munge.key").write_bytes(os.urandom(64))
        self.start("munge", "munged", "--foreground", "--force", *(f"--{kind}={folder}/munge.{kind.removesuffix('-file')}" for kind in ("socket", "key-file", "pid-file", "seed-file")))
        wait_until((folder / "munge.socket").exists)
        if accounting:
            self.start_accounting()
        self.start("controller", "slurmctld", "-D")
        for node in ("n1", "n2"):
            # Like other machines, the nodes do not see what is mounted here later.
            self.start(node, "unshare", "--mount", "slurmd", "-D", "-N", node)
        wait_until(lambda: slurm("sinfo", "-h", "-p", "all", "-o", "%D %t") == "2 idle")

    def start_accounting(self):
        folder = self.folder
        subprocess.run(["mariadb-install-db", "--no-defaults", f"--datadir={folder}/database", "--user=root", "--skip-test-db"], check=True, capture_output=True)
        places = [f"--datadir={folder}/database", f"--socket={folder}/database.socket", f"--pid-file={folder}/database.pid"]
        self.start("database", "mariadbd", "--no-defaults", "--user=root", "--skip-grant-tables", "--bind-address=127.0.0.1", f"--port={self.ports[4]}", *places)
        wait_until((folder / "database.socket").exists)
        self.configure("slurmdbd.conf", ACCOUNTING_DAEMON)
        (folder / "slurmdbd.conf").chmod(0o600)
        self.start("accounting", "slurmdbd", "-D")
        wait_until(lambda: "root" in slurm("sacctmgr", "-n", "list", "users"))
        slurm("sacctmgr", "-i", "add", "cluster", "test")

    def shut_down(self):
        slurm("scancel", "--user=root")
        for daemon in reversed(self.daemons.values()):
            daemon.terminate()
            daemon.wait()

    def start(self, name, *command):
        with (self.folder / f"{name}.log").open("w") as log:
            self.daemons[name] = subprocess.Popen(command, stdout=log, stderr=log)

    def kill_node(self, node):
        """As a power cut would: its daemon, its job's shepherd and the job."""
        doomed = [self.daemons[node].pid]
        marks = {f"SLURMD_NODENAME={node}".encode(), f"SLURM_CONF={self.folder}/slurm.conf".encode()}
        for process in Path("/proc").glob("[0-9]*"):
            with contextlib.suppress(OSError):
                if marks <= set((process / "environ").read_bytes().split(b"\0")):
                    doomed += [int(re.search(r"PPid:\t(\d+)", (process / "status").read_text())[1]), int(process.name)]
        assert len(doomed) == 3
        for pid in doomed:
            os.kill(pid, signal.SIGKILL)
