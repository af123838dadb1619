"""Starting layouts: random, Links and spectral, and how a scatter plot meets the floor."""
