"""Reading a certificate of kind `identities` (identities.md, before "Waves")."""

from functools import partial
from typing import NamedTuple

from ..expressions import (
    MINUS,
    PLUS,
    TIMES,
    Exact,
    Expression,
    Function,
    Grammar,
    Normal,
    Operand,
    Step,
    Unknown,
    read_expression,
)
from ..limits import MAX_GENERATORS, limit_degree, spend
from ..models import Model, read_model
from ..polynomials import Poly
from ..quotients import Quotient, read_quotient
from ..reading import (
    FUNCTIONS,
    JsonObject,
    Names,
    by_method,
    keyed,
    listed,
    naturals,
    position,
    read_names,
)
from ..rejection import Rejected, require
from ..waves import EXPONENTIALS, Definition, Exponent

WORDS: dict[str, Step] = {"+": PLUS, "-": MINUS, "*": TIMES}
WORDS |= {name: Function(name) for name in EXPONENTIALS}


class Plane(NamedTuple):
    q: Quotient
    axis: int


class CofactorSurface(NamedTuple):
    q: Quotient
    h: Expression


Surface = Plane | CofactorSurface


class NormalWitness(NamedTuple):
    length: Quotient
    cofactor: Quotient


class Identity(NamedTuple):
    left: Expression
    right: Expression
    where: list[Surface]
    normal: NormalWitness | None


class Certificate(NamedTuple):
    names: Names
    definitions: list[tuple[Definition, Model]]
    fields: list[Expression]
    identities: list[Identity]
    denominators: list[Poly]  # all that the fields and the identities hold, once each


class Reader:
    """Reads the fields and the identities, and notes each denominator that it meets."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self.denominators: dict[Exponent, Poly] = {}

    def quotient(self, value: object) -> Quotient:
        quotient = read_quotient(value, self.names)
        spend(10 + len(self.names.one) * sum(map(len, quotient.polynomials())))
        if quotient.den is not None:
            self.denominators[frozenset(quotient.den.items())] = quotient.den
        return quotient

    def operand(self, value: object, *, unknowns: bool, normal: bool) -> Operand:
        if isinstance(value, dict) and "unknown" in value:
            require(unknowns, "syntax: an unknown outside the sides of an identity")
            data = keyed(value, "unknown orders")
            orders = tuple(naturals(data["orders"], self.names.d))
            limit_degree(max(orders), "an order")
            return Unknown(position(data["unknown"], len(self.names.unknowns)), orders)
        if isinstance(value, dict) and "normal" in value:
            require(normal, "syntax: a normal where there is none")
            return Normal(position(keyed(value, "normal")["normal"], self.names.d))
        return Exact(self.quotient(value))

    def formula(self, value: object, *, unknowns: bool = False, normal: bool = False) -> Expression:
        operand = partial(self.operand, unknowns=unknowns, normal=normal)
        return read_expression(value, Grammar(WORDS, operand))

    def surface(self, value: object) -> Surface:
        shapes = {"plane": "polynomial axis", "cofactor": "polynomial cofactor"}
        method, data = by_method(value, shapes)
        q = self.quotient(data["polynomial"])
        if method == "plane":
            return Plane(q, position(data["axis"], self.names.d))
        return CofactorSurface(q, self.formula(data["cofactor"]))

    def normal(self, value: object) -> NormalWitness:
        data = keyed(value, "length cofactor")
        return NormalWitness(self.quotient(data["length"]), self.quotient(data["cofactor"]))

    def identity(self, value: object) -> Identity:
        data = keyed(value, "left right where normal")
        normal = None if data["normal"] is None else self.normal(data["normal"])
        left = self.formula(data["left"], unknowns=True, normal=normal is not None)
        right = self.formula(data["right"], unknowns=True, normal=normal is not None)
        return Identity(left, right, [self.surface(item) for item in listed(data["where"])], normal)


def read_definition(value: object, names: Names) -> tuple[Definition, Model]:
    data = keyed(value, "symbol function argument model")
    function = data["function"]
    if not isinstance(function, str) or function not in ("pi", *FUNCTIONS):
        raise Rejected("syntax: an unknown function")
    symbol = position(data["symbol"], len(names.symbols))
    argument = read_quotient(data["argument"], names)
    return Definition(symbol, function, argument), read_model(data["model"], names.d)


def read(data: JsonObject) -> Certificate:
    names = read_names(data, 2, "symbols definitions unknowns fields identities")
    few = names.d + len(names.symbols) <= MAX_GENERATORS
    require(few, f"limit: more than MAX_GENERATORS = {MAX_GENERATORS} variables and symbols")
    reader = Reader(names)
    definitions = [read_definition(item, names) for item in listed(data["definitions"])]
    fields = [reader.formula(item) for item in listed(data["fields"], len(names.unknowns))]
    identities = [reader.identity(item) for item in listed(data["identities"])]
    require(identities, "syntax: there is no identity")
    are_pi = {definition.symbol for definition, _ in definitions if definition.function == "pi"}
    for symbol, name in enumerate(names.symbols):
        require(name not in FUNCTIONS, "syntax: a name is that of a function")
        require(name != "pi" or symbol in are_pi, "syntax: something other than pi is named pi")
    return Certificate(names, definitions, fields, identities, list(reader.denominators.values()))
