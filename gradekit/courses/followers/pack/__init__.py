"""The note, the drawing sheet, the workbooks and the DXF."""
