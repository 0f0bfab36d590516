"""Lists of bins and addresses, read in steps so that a window can show and change each.

raw = read_list(path)                     # files.py: any file to headers and cells
choice = recognise_columns(raw)           # recognition.py: what each column is
points, report = to_points(raw, choice)   # conversion.py
"""
