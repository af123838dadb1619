"""From files to a problem: tables, CAD drawings, and the step that joins them."""
