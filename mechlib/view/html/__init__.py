"""Tables and equations as HTML. Importing a module here registers its tables with display.to_html."""

from mechlib.view.html import balancing, flywheels, problems, published_answers, tables, virtual_work

__all__ = ["balancing", "flywheels", "problems", "published_answers", "tables", "virtual_work"]
