"""Runs the openstack command once for each line of JSON on standard input, and answers with a line of JSON.

The command takes seconds to import its modules, so each run is a fork of a process that has done that.
"""

import importlib
import json
import os
import sys
import tempfile
from typing import TypedDict

from openstack.config import loader
from openstackclient import shell


class Run(TypedDict):
    dir: str
    env: dict[str, str]
    args: list[str]


def become_the_command(run: Run, output: int) -> None:
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(output, 1)
    os.dup2(output, 2)
    os.chdir(run["dir"])
    os.environ.clear()
    os.environ.update(run["env"])
    importlib.reload(loader)  # it works out its search path on import
    shell.main(run["args"])


def output_of(run: Run) -> str:
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        child = os.fork()
        if child == 0:
            try:
                become_the_command(run, output.fileno())
            finally:
                sys.stderr.flush()
                os._exit(0)
        os.waitpid(child, 0)
        output.seek(0)
        return output.read()


def main() -> None:
    shell.main(["token", "issue"])  # there are no credentials, so this only loads the plugins
    for line in sys.stdin:
        print(json.dumps(output_of(json.loads(line))), flush=True)


main()
