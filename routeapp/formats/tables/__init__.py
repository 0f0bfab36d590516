"""Tables as people save them: their files, headers, cells and units."""
