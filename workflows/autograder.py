"""Classroom 50's autograder. Put it into CLASSROOM/autograders/ASSIGNMENT/, with the exercise as
ASSIGNMENT.toml and a Linux build of parsegrade beside it."""

import os
import subprocess
from pathlib import Path

here = Path(__file__).resolve().parent
program = here / "parsegrade"
program.chmod(0o755)

# The runner would take these for the autograder's, had the student committed them.
for name in ("result.json", "release-body.md"):
    Path(name).unlink(missing_ok=True)

# The result bears the time of the commit, so that a regrade does not make it late.
committed = subprocess.check_output(["git", "log", "-1", "--format=%ct"], text=True).strip()
exercise = here / (os.environ["ASSIGNMENT"] + ".toml")
result = subprocess.check_output(
    [program, "check", "--format", "classroom50", exercise, "."],
    env={**os.environ, "SOURCE_DATE_EPOCH": committed},
)
Path("result.json").write_bytes(result)
