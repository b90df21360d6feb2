"""Bodies of several layers, with faces, sources and properties that change."""
