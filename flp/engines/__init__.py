"""What each kind of floor offers the default solver, the paper's methods and editing by hand."""
