"""What a layout means: its saving, its traffic, its wishes and the order of its moves."""
