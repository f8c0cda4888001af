"""Many problems at once.

problem_tables   a spreadsheet with one problem in each row
headings         where the table is in its file
columns, rows    what each heading and cell means; one row as a problem
variants, draft  one problem for each student; how its numbers are changed
answer_keys      the answers to either, as a table
progress         a count of how many are done
"""
