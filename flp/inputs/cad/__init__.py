"""Drawings and pictures as floors and backgrounds. docs/drawings.md has the rules.

`scan` takes a quick look at a file, and `dxf` reads it
into layers of lines; `roles` suggests what each layer is; `survey` finds the building and its rooms;
`floor` turns them into rectangles; and `importing` puts the result into a problem. Only `files` is
quick to import, so callers import the rest once they hold a drawing.
"""
