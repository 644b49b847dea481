"""Writers for the terminal, HTML, the gradebook, workbooks and DXF."""
