"""The sections of a rotor's worked solution."""

from dataclasses import replace

from mechlib.analysis.rotors import Rotor
from mechlib.homework.solution.blocks import Block
from mechlib.view.figures.draw import draw
from mechlib.view.html.balancing import balance_html, rotor_html
from mechlib.view.html.markup import bullets, paragraph
from mechlib.view.html.tables import table


def rotor_sections(rotor: Rotor) -> dict[str, list[Block]]:
    rotor = replace(rotor, title="")
    balance = rotor.solve()
    assumed = ["The rotor is rigid and turns at a steady speed.", "Angles are measured on the rotor."]
    method = "Σ<i>mR</i> = 0, with the corrections in the sum."
    if len(rotor.planes) == 2:
        method = f"With <i>z</i> from plane A, Σ<i>mRz</i> = 0 gives the correction in B; then {method}"
    radius = max(abs(complex(*mass.at.m_as("m"))) for mass in rotor.masses) or 1.0
    balanced = balance.fitted(f"{radius} m").solve()
    check = "With the corrections fitted as masses, the sums come to:"
    return {
        "Data and assumptions": [rotor_html(rotor), bullets(assumed)],
        "Unbalance and corrections": [paragraph(method), balance_html(balance), draw(balance, title="")],
        "Check": [paragraph(check), table({"ΣmR": balanced["mR"], "ΣmRz": balanced["mRz"]}).html],
    }
