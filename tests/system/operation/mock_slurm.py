#!/usr/bin/python3 -S
"""Stands in for sbatch, squeue, scancel and sinfo, by the name it is called under. It runs no job.

In the folder $MOCK_SLURM, COMMAND.calls gets a line for each call. COMMAND.error makes a command fail with that text,
and COMMAND.output is what it prints otherwise. sbatch lists its job as pending, and scancel empties the list.
"""

import json
import os
import sys
from pathlib import Path

folder = Path(os.environ["MOCK_SLURM"])
command = Path(sys.argv[0]).name
variables = sorted(name for name in os.environ if name.startswith(("SBATCH_", "SQUEUE_", "SCANCEL_")))
error, output, queue = folder / f"{command}.error", folder / f"{command}.output", folder / "squeue.output"
complaint = error.read_text() if error.exists() else None
if not complaint and command == "sbatch":
    name = next(word.partition("=")[2] for word in sys.argv if word.startswith("--job-name="))
    with queue.open("a") as listing:
        print("PENDING", name, "0:00 Priority", file=listing)
if not complaint and command == "scancel":
    queue.write_text("")
with (folder / f"{command}.calls").open("a") as calls:
    print(json.dumps(sys.argv[1:] + variables), file=calls)
if complaint:
    sys.exit(f"{command}: error: {complaint}")
print(output.read_text() if output.exists() else "", end="")
