"""Studies in words, tables and charts, which the pages, the commands and the study report share."""
