"""What the program needs of its process and machine: folders, cores, caches and progress."""
