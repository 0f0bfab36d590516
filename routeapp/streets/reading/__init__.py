"""Map files in every form that people have. Each reader feeds the one `Collector`."""
