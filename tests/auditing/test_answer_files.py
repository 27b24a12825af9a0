"""Answer files: every format, as people save it, and the line and cause of each fault."""

import json
from fractions import Fraction

import numpy as np
import pytest
from independent import fraction

import verified_poly as vp

# u = (y^2/4, 0) and p = -3xy/2 solve Stokes' equations for this source.
SOURCE = ["1/2 + 3/2*y", "3/2*x"]
HEADER = "field,component,x,y,coefficient\n"
CSV = HEADER + "u,1,0,2,0.25\np,,1,1,-1.5\n"
JSON = '{\n "u": [{"0,2": 0.25}, {}],\n "p": {"1,1": -1.5}\n}\n'
TEXT = "# from our solver\nu = [0.25*y^2,\n     0]\np = -1.5*x*y\n"
FILES = {
    "terms.json": JSON,
    "lists.json": '{"p": [[[1, 1], "-3/2", 0]], "u": [[[[0, 2], 0.25]], []]}',
    "text.json": '{"u": ["y^2/4", 0], "p": "-1.5xy"}',
    "vector-as-text.json": '{"U": "[y^2/4, 0]", "P": {"(1, 1)": "-1.5"}}',
    "components.json": '{"u[1]": {"0 2": 25e-2}, "p": {"[1,1]": -1.5}}',
    "loose-exponents.json": '{"u": [[[[0.0, 2.0], 0.25]], 0], "p": [[["1", "1"], "-1.5"]]}',
    "plain.csv": CSV,
    "remarks.csv": CSV.replace("coefficient", "coefficient,Remarks").replace("25", '25,"a, b"'),
    "tabs.tsv": CSV.replace(",", "\t"),
    "decimal-comma.csv": CSV.replace(",", ";").replace(".", ","),
    "quoted-comma.csv": HEADER + 'u,1,0,2,"0,25"\np,,1,1,"-1,5"\n',
    "title.csv": "sep=,\nRun 7, value of x\n\n" + CSV + ",,,,\n",
    "upper.CSV": CSV.upper(),
    "reordered.csv": "Value, y, x, Field\n1/4, 2, 0, u[1]\n−1.5, 1, 1, p\n",
    "pandas.csv": ",field,component,x,y,re,im\n0,u,1.0,0,2,0.25,\n1,p,,1,1,-1.5,0.0\n",
    "fortran.txt": " field  i  j  c\n u[1]  0  2  2.5D-01\n p     1  1 -1.5D+00\n",
    "statements.txt": TEXT,
}


def audit(folder, name, content, equation=None, source=SOURCE, **options):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return vp.audit(equation or vp.Stokes(), source, path, **options)


@pytest.mark.parametrize("name", FILES)
def test_formats(folder, name):
    assert audit(folder, name, FILES[name]).exact
    assert not vp.audit(vp.Stokes(mu=2), SOURCE, name)


@pytest.mark.parametrize("name", ["terms.json", "plain.csv", "statements.txt"])
@pytest.mark.parametrize(
    ("encoding", "newline"),
    [("utf-8-sig", "\n"), ("utf-16", "\r\n"), ("utf-16-be", "\r"), ("utf-8", " \r\n\r\n")],
)
def test_encodings_and_line_ends(folder, name, encoding, newline):
    assert audit(folder, name, FILES[name].replace("\n", newline).encode(encoding)).exact


@pytest.mark.parametrize(
    ("name", "content", "value"),
    [
        ("a.json", '{"0,0": 0.1}', Fraction(0.1)),
        ("a.json", '[[[0, 0], "0.1"]]', Fraction(1, 10)),
        ("a.json", '{"u": 0.1000000000000000000001}', Fraction("0.1000000000000000000001")),
        ("a.json", '{"0,0": 1e-400}', Fraction(1, 10**400)),
        pytest.param("a.json", '{"0,0": 1%s}' % ("0" * 5000), 10**5000, id="long"),  # noqa: UP031
        ("a.csv", "x,y,c\n0,0,0.1", Fraction(1, 10)),
        ("a.csv", "x,y,c\n0,0,1.234", Fraction("1.234")),
        ("a.csv", "x;y;c\n0;0;1,234\n1;0;0,0", Fraction("1.234")),
        ("a.csv", "x,y,c\n0,0,3//8", Fraction(3, 8)),
        ("a.csv", "x,y,c\n0,0,(3-4j)", 5),
        ("a.csv", "x,y,c\n0,0,-0.0 + 2.5e-1im", Fraction(1, 4)),
        ("a.txt", "0.1", Fraction(1, 10)),
    ],
)
def test_what_numbers_mean(folder, name, content, value):
    assert fraction(audit(folder, name, content, vp.Helmholtz(), 0).residual_bound) == value


def test_the_sign_of_an_imaginary_part(folder):
    for content in "x,c\n0,1-2i", "x,re,im\n0,1,-2", "[[[0], 1, -2]]":
        name = "a.json" if content[0] == "[" else "a.csv"
        assert audit(folder, name, content, vp.Helmholtz(), "1 - 2I").exact


def test_numpys_savetxt(folder):
    np.savetxt("u.txt", [[12, 0, 0.25], [0, 2, 0.5]], header="x y coefficient")
    assert vp.audit(vp.Laplace(), "33*x^10 + 1", "u.txt").exact


def test_columns_name_their_variables(folder):
    heat = vp.Equation("u_t - u_xx", variables="t, x")
    assert audit(folder, "a.csv", "x,t,c\n0,1,1", heat, "1").exact
    assert audit(folder, "a.csv", "i,j,c\n1,0,1", heat, "1").exact
    assert audit(folder, "a.csv", "x,y,c\n2,0,1", vp.Laplace(), "2 + 0*z").exact
    with pytest.raises(vp.InputError, match="line 2: t occurs"):
        audit(folder, "a.csv", "x,t,c\n0,2,1", vp.Laplace(), "2", variables="x, y")


def test_a_certificate_is_an_answer(folder):
    certificate = vp.solve(vp.Stokes(), SOURCE).certificate
    assert audit(folder, "a.json", json.dumps(certificate)).exact
    assert not vp.audit(vp.Stokes(mu=2), SOURCE, "a.json")
    certificate["solution"][2] = []
    with pytest.raises(vp.InputError, match="cannot serve as an answer"):
        audit(folder, "a.json", json.dumps(certificate))


@pytest.mark.parametrize(
    ("suffix", "content", "line", "words"),
    [
        ("json", " \n", 1, "empty"),
        ("json", JSON.replace("],", "]"), 3, "not valid JSON"),
        ("json", JSON.replace("-1.5", "NaN"), 3, "NaN"),
        ("json", JSON.replace("-1.5", "\nnull"), 4, "not null"),
        ("json", JSON.replace("-1.5", "true"), 3, "not true"),
        ("json", JSON.replace("-1.5", '"abc"'), 3, "'abc' is not a number"),
        ("json", JSON.replace("1,1", "1,-1"), 3, "whole numbers"),
        ("json", JSON.replace("-1.5", '1,\n"1, 1": 2'), 4, r"\(1, 1\) occur twice"),
        ("json", JSON.replace("-1.5", '1,\n"1": 2'), 4, "one exponent for each"),
        ("json", JSON.replace("1,1", "1,1,1"), 3, "one entry for each"),
        ("json", JSON.replace('"p"', '"u"'), 3, "'u' occurs twice"),
        ("json", JSON.replace('"p"', '"q"'), 3, "no field 'q'"),
        ("json", JSON.replace("{}", "{}, {}"), 2, "length 2"),
        ("json", '{"u": 0,\n"p": "x +"}', 2, "ends"),
        ("json", '{"u": 0,\n"p": "x + foo"}', 2, "unknown name 'foo'"),
        ("json", '{"u": 0, "p": [[[1, 1], 2],\n[[1, 0]]]}', 2, "a term is"),
        ("json", '{"u": 0, "p": [\n[[1.5, 1], 2]]}', 2, "whole numbers"),
        ("json", "[" * 100_000, 1, "nested"),
        ("csv", "u,1,0,2,0.25\n", 1, "no header"),
        ("csv", "title\n" + HEADER, 2, "no term"),
        ("csv", CSV.replace("component", "colour"), 1, "'colour' is unknown"),
        ("csv", CSV.replace(",y,", ",x,"), 1, "'x' is repeated"),
        ("csv", CSV.replace(",y,", ",z,"), 1, "without gaps"),
        ("csv", CSV.replace("-1.5", "-1,5"), 3, "decimal commas"),
        ("csv", CSV.replace("-1.5", '"1,500"'), 3, "thousands separator"),
        ("csv", CSV.replace(",-1.5", ""), 3, "not a number"),
        ("csv", CSV.replace("-1.5", "nan"), 3, "not a number"),
        ("csv", CSV.replace("-1.5", "2024-01-03"), 3, "not a number"),
        ("csv", CSV.replace("-1.5", "1.0-100"), 3, "not a number"),
        ("csv", CSV.replace("-1.5", "1 500"), 3, "not a number"),
        ("csv", CSV.replace("-1.5", "1/0"), 3, "divides by zero"),
        ("csv", CSV.replace("1,1,", "1,-1,"), 3, "exponent of y"),
        ("csv", CSV.replace("p,", ","), 3, "lacks its field"),
        ("csv", CSV.replace("u,1", "u,0"), 2, "count from 1"),
        ("csv", CSV + "u,3,0,0,1", 4, "no component 3"),
        ("csv", CSV + "u,,0,0,1", 4, "given twice"),
        ("csv", CSV + "\np,,1,1,2", 5, "occur twice"),
        ("csv", CSV + "q,,1,1,2", 4, "no field 'q'"),
        ("txt", TEXT.replace("0]", "0 $]"), 3, "unexpected character"),
        ("txt", TEXT.replace("0]", "foo]"), 3, "unknown name 'foo'"),
        ("txt", TEXT + "\np = 1", 6, "occurs twice"),
        ("txt", "\nx^2\np = 1", 2, "belongs to no field"),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_faults_have_a_line_and_a_cause(folder, suffix, content, line, words):
    with pytest.raises(vp.InputError, match=rf"a\.{suffix}: line {line}: .*{words}"):
        audit(folder, f"a.{suffix}", content, dim=2)
