"""Taking in users' files: how large they may be, their archives and their encodings."""
