"""Runs the corpus's own checker on the package: corpus.py CHECK.py FILE... [its flags]

The checker starts a command for each row. Starting Node would take longer than most rows, so one process answers all.
"""

import importlib
import json
import subprocess
import sys
from pathlib import Path
from unittest.mock import patch

checker, command = Path(sys.argv[1]), Path(__file__).with_name("command.js")
sys.path.insert(0, str(checker.parent))
sys.argv[:2] = [str(checker), str(command)]
check = importlib.import_module(checker.stem)
fault = check.fault

with subprocess.Popen(["node", command], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as node:

    def run(words, input, **_):
        print(json.dumps([words[1:], input.decode()]), file=node.stdin, flush=True)
        answer = json.loads(node.stdout.readline())
        status, remarks = answer.pop("status"), "\n".join(answer.pop("remarks"))
        return subprocess.CompletedProcess(words, status, json.dumps(answer).encode(), remarks.encode())

    # The package takes strings, so a row's encoding does not apply.
    check.fault = lambda row, *rest: fault({**row, "encoding": "utf-8"}, *rest)
    with patch("subprocess.run", run):
        sys.exit(check.main())
