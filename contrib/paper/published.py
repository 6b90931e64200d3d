"""The cases of Sarker, Haynes and Robertson (2024), and the power laws that they fitted."""

from typing import NamedTuple

from runs import Array

ONE_PIT = {
    "one-pit-homogeneous": "homogeneous",
    "one-pit-001": "[001]",
    "one-pit-101": "[101]",
    "one-pit-bicrystal": "[001] / [101]",
}

TWO_PITS = {
    "two-pits-homogeneous": "homogeneous",
    "two-pits-101": "[101]",
    "two-pits-bicrystal": "[001] / [101]",
}


class PowerLaw(NamedTuple):
    """a t^b + c, in um for t in s."""

    a: float
    b: float
    c: float

    def at(self, times: Array) -> Array:
        return self.a * times**self.b + self.c


FITS = {
    "one-pit-homogeneous": {"depth": PowerLaw(0.076, 0.917, 4.95), "width": PowerLaw(0.142, 0.980, 9.83)},
    "one-pit-001": {"depth": PowerLaw(0.116, 0.886, 4.89), "width": PowerLaw(0.243, 0.907, 9.62)},
    "one-pit-bicrystal": {"depth": PowerLaw(0.121, 0.877, 4.89), "width": PowerLaw(0.181, 0.927, 9.74)},
}
