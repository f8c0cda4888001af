"""Text and quantities in, SI numbers inside, quantities out.

parsing      text such as '1 1/2 in' becomes a pint quantity
quantities   whatever a user gives becomes a checked quantity of one kind
si           checked quantities become plain SI numbers, and SI numbers quantities again
formatting   quantities become text
"""
