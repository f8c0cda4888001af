"""Marking the answers to a linkage.

examiner   what the marking loop needs to know of a linkage
steps      the order in which a solution is worked
replay     its hand solution, with the scatter that rounding causes
causes     which slip explains a wrong answer
advice     what to say if none does
"""
