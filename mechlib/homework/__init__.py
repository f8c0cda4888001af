"""Tools for your own problems.

checker/     says which of a student's values are wrong, and why
solution/    writes out a whole solution
classroom/   tables of problems, a variant for each student, and their answer keys
attachments  the joint from which the first two reckon each link's motion
"""
