"""Forged certificates of kind `identities`: the syntax."""

from forging import DROP, X
from kinds.function_tools import piece
from kinds.identities.forgeries import NEUMANN, PAIR, SIN, SINE, STRING, SURD, claim, malformed

# Syntax.

malformed("version 1", SINE, version=1)
malformed("no definitions", SINE, definitions=DROP)
malformed("no identity", SINE, identities=[])
malformed("a field too many", SINE, fields=SINE["fields"] * 2)
malformed("a field too few", PAIR, fields=PAIR["fields"][:1])
malformed("a definition of no symbol", SURD, definitions__0__symbol=1)
malformed("an unknown function", SURD, definitions__0__function="abs")
malformed(
    "a piece with an exponent for a symbol",
    STRING,
    definitions__0__model=[piece([[[0, 0], "3"]], 1)],
)
malformed("a free symbol named pi", claim("x", "k", SIN, "u = u"), symbols=["pi"])
malformed("a root named pi", SURD, symbols=["pi"])
malformed("a variable named pi", SINE, variables=["pi"])
malformed("a constant named as a function", SURD, symbols=["sqrt"])
malformed("an unknown named as a function", SINE, unknowns=["tanh"])
malformed("an empty formula", SINE, identities__0__right=[])
malformed("two values left", SINE, identities__0__left__2=X("1"))
malformed("a missing operand", SINE, fields__0=["sin", X("x")])
malformed("a first power", SINE, fields__0=[X("x"), "sin", 1])
malformed("a division", SINE, identities__0__right=[[], X("1"), "/"])
malformed("a function that only constants have", SINE, fields__0__1="tan")
malformed("no such unknown", SINE, identities__0__left__0__unknown=1)
malformed("an order too many", SINE, identities__0__left__0__orders=[2, 0])
malformed("an unknown in a field", claim("x", "", "u = x; v = u", "v = x"))
malformed("an unknown in a cofactor", claim("x", "", "u = x", "x^2 = 0 | cofactor u: x"))
malformed("a normal in a cofactor", claim("x", "", SIN, "x = 0 | cofactor n_x: x | length 1: 0"))
malformed("a normal that is null", NEUMANN, identities__0__normal=None)
malformed("no such component of the normal", NEUMANN, identities__0__left__1__normal=2)
malformed("no such axis", STRING, identities__1__where__0__axis=1)
malformed("a plane with a cofactor", STRING, identities__1__where__0__cofactor=[[]])
malformed("a variable in a denominator", claim("x", "k", "u = k x / k x", "u = 1"))

# Several constants, denominators or variables at once.

malformed("pi under a function's name", claim("x", "pi", "u = pi", "u = pi"), symbols=["sin"])
