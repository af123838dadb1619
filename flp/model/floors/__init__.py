"""The kinds of floor. `base.Floor` says what each must answer for."""
