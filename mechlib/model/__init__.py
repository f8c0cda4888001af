"""The problem as the user states it, in quantities with their units.

parts    links, sliders, loads and the input
shapes   mass properties from the dimensions of simple solids
fields   the checks that they share
"""
