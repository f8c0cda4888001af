"""The hand solution of a rotor, cell by cell. #z1 is the distance of mass 1 from plane A."""

from mechlib.analysis.rotors import Balance, vectors_of
from mechlib.homework.checker.by_hand.worksheet import Cell, NamedCells, data_cell
from mechlib.units.si import to_si


def rotor_cells(balance: Balance) -> NamedCells:
    rotor = balance.rotor
    numbers = range(1, len(rotor.masses) + 1)
    between_planes = to_si(rotor.planes[-1]) - to_si(rotor.planes[0])
    for n in numbers:
        yield from _mass(balance, n)
    yield "mR", Cell("unbalance", lambda s: sum(s[f"mR{n}"] for n in numbers))
    yield "mRz", Cell("inertia", lambda s: sum(s[f"mRz{n}"] for n in numbers))
    yield "mRB", Cell("unbalance", lambda s: -s["mRz"] / between_planes if between_planes else 0j)
    yield "mRA", Cell("unbalance", lambda s: -s["mR"] - s["mRB"])
    yield "Fs", Cell("force", lambda s: to_si(rotor.speed) ** 2 * s["mR"])
    yield "Ms", Cell("torque", lambda s: 1j * to_si(rotor.speed) ** 2 * s["mRz"])


def _mass(balance: Balance, n: int) -> NamedCells:
    rotor = balance.rotor
    yield f"mR{n}", data_cell("unbalance", vectors_of(balance)[f"mR{n}"].value)
    yield f"#z{n}", data_cell("length", to_si(rotor.masses[n - 1].z) - to_si(rotor.planes[0]))
    yield f"mRz{n}", Cell("inertia", lambda s: s[f"mR{n}"] * s[f"#z{n}"])
