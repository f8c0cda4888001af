"""Files, in and out.

files               the bytes and the text of any file
problem_files       a problem as a TOML file
problem_format      the keys of that file
spreadsheets        CSV and XLSX files as rows of cells
course              the course's own problems and notebooks
published_answers   the printed answers, set beside the computed ones
"""
