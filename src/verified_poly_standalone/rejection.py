"""How a certificate is refused."""


class Rejected(Exception):
    """The certificate is not accepted, for the reason given. Its claim may still be true."""


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)
