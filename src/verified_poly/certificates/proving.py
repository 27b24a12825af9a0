"""One certificate: the trusted checker first, and then the labels, which can only refuse."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from ..checker.core.claims import Claim
from ..checker.core.conditions import Rejected
from ..checker.core.limits import metered
from ..checker.core.proofs import Proved, judge, read
from ..errors import Error, InputError, LimitExceeded
from ..results.proved import Result, restored
from .matching import Meant
from .verdict import Verdict


@contextmanager
def refusing(topic: str, if_unreadable: str = "") -> Iterator[None]:
    """Labels are arbitrary JSON from a stranger, so whatever goes wrong with them is a refusal."""
    try:
        yield
    except LimitExceeded:
        raise
    except Exception as error:
        cause = str(error).partition("\n")[0] if isinstance(error, Error) else "it is malformed"
        topic = if_unreadable if if_unreadable and isinstance(error, InputError) else topic
        raise Rejected(f"{topic}: {cause}") from None


class Finding(NamedTuple):
    proved: Proved[Any]
    result: Result
    remarks: list[str]

    def verdict(self) -> Verdict:
        with metered():
            text, residual_bound = self.proved.statement()
        return Verdict(self.result.kind, "\n".join([text, *self.remarks]), "", residual_bound)


def prove(claim: Claim, labels: object, meant: Meant) -> Finding:
    proved, labels = judge(claim), labels if isinstance(labels, dict) else {}
    with refusing("a label does not match the certificate"):
        result = restored(proved, labels)
        remarks = [result.remark_on(labels)]
    if meant.given():
        with refusing(
            "the certificate is not about the given problem",
            "the given problem cannot be read beside this certificate",
        ):
            remarks.append(result.compared_with(meant))
    return Finding(proved, result, list(filter(None, remarks)))


def prove_data(data: Any, meant: Meant) -> Finding:
    with metered():
        return prove(read(data), data.get("labels"), meant)
