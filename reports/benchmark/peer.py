"""An outside program that answers one line of JSON with one line. reports/README.md has the keys."""

import json
import shlex
import subprocess
from typing import Any

from problems import Problem


class Peer:
    def __init__(self, command: str) -> None:
        try:
            self.process = subprocess.Popen(
                shlex.split(command), stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
            )
        except (OSError, ValueError, IndexError) as error:
            raise SystemExit(f"the peer cannot be started: {error}. Check --peer") from None
        self.name = self.ask(task="name")["name"]

    def ask(self, **request: Any) -> dict[str, Any]:
        assert self.process.stdin and self.process.stdout
        try:
            print(json.dumps(request, default=str), file=self.process.stdin, flush=True)
            return dict(json.loads(self.process.stdout.readline()))
        except (OSError, TypeError, ValueError):
            raise SystemExit(
                f"the peer gave no JSON object for the task {request['task']}. "
                "reports/README.md says what it must print"
            ) from None

    def close(self) -> None:
        self.process.communicate()


def request(problem: Problem, task: str) -> dict[str, Any]:
    def texts(value: Any) -> Any:
        return list(map(texts, value)) if isinstance(value, list) else str(value)

    parameters = {name: texts(value) for name, value in problem.parameters.items()}
    head = {"task": task, "equation": problem.name, "parameters": parameters, "dim": 3}
    if task == "solve":
        return head | {"source": [list(terms.items()) for terms in problem.terms()]}
    return head | {"degree": problem.degree}
