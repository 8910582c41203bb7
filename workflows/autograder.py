"""Classroom 50's autograder. Put it into CLASSROOM/autograders/ASSIGNMENT/, with the exercise as
ASSIGNMENT.toml and a Linux build of parsegrade beside it."""

import os
import subprocess
import tempfile
from pathlib import Path

# GitHub refuses a release whose text has more than 125,000 characters.
MOST_CHARACTERS = 120_000

here = Path(__file__).resolve().parent
program = here / "parsegrade"
if not os.access(program, os.X_OK):
    program.chmod(0o755)

# The runner would take these for the autograder's, had the student committed them.
for name in ("result.json", "release-body.md"):
    Path(name).unlink(missing_ok=True)

# The result bears the time of the commit, so that a regrade does not make it late. Naming the
# repository lets git read a checkout that another user owns. If git fails, the time is now.
try:
    log = ["git", "--git-dir=.git", "log", "-1", "--format=%ct"]
    committed = subprocess.check_output(log, text=True).strip()
except (OSError, subprocess.CalledProcessError):
    committed = ""

check = [program, "check", here / (os.environ["ASSIGNMENT"] + ".toml"), ".", "--format"]
result = subprocess.check_output(
    [*check, "classroom50"], env={**os.environ, "SOURCE_DATE_EPOCH": committed}
)

# The runner's own report has only scores. Hints reach the student through release-body.md.
with tempfile.TemporaryDirectory() as folder:
    summary = Path(folder, "summary.md")
    environment = {**os.environ, "GITHUB_STEP_SUMMARY": str(summary)}
    subprocess.run([*check, "github"], env=environment, stdout=subprocess.DEVNULL)
    body = summary.read_text(encoding="utf-8")
if len(body) > MOST_CHARACTERS:
    body = body[:MOST_CHARACTERS] + "\n\nThe rest is left out, to stay within GitHub's limit.\n"

Path("result.json").write_bytes(result)
Path("release-body.md").write_text(body, encoding="utf-8")
