"""All that a user sees. The physics never depends on it.

notation, style   the symbols and the colours that everything below shares
html/             tables and equations
scene/            what a linkage and its arrows look like, with no plotting library
figures/          still pictures and plots, on matplotlib
explorer/         live pictures with sliders, drawn by JavaScript
"""
