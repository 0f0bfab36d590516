"""The paper's problem on a bare graph, from a table of arcs or from networkx."""
