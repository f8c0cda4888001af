"""Tables and equations as HTML. Importing a module here registers its tables with display.to_html.

tables, problems     a result, or values of the user's own; a problem's data
equations, matrix    the force equations, link by link and as one matrix
balancing, flywheels, virtual_work, published_answers      the table for each of these
markup               the pieces that they are all made of
"""

from mechlib.view.html import balancing, flywheels, problems, published_answers, tables, virtual_work

__all__ = ["balancing", "flywheels", "problems", "published_answers", "tables", "virtual_work"]
