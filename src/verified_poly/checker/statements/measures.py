"""The words for the measure by which something is integrated."""

from collections.abc import Sequence

from ..domains.region import Region


def over(region: Region, variables: Sequence[str]) -> str:
    """A flat box and a face look alike, but only the face is measured in fewer dimensions."""
    text = f"over {region.text(variables)}"
    if region.is_face():
        return f"{text}, by its own length or area"
    if region.is_null():
        return f"{text}, which is flat and so has the measure 0"
    return text
