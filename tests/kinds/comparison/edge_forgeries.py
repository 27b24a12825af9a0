"""Valid and forged certificates at the edges: comparison."""

from forging import forge
from kinds.comparison.forgeries import ROD, WEDGE, good
from kinds.function_tools import triangles

good("slope on triangles", WEDGE, witness__slope_range=triangles("012"))
forge("syntax", "the unknown is a number", ROD, unknown=1)
forge("syntax", "the unknown is I", ROD, unknown="I")
