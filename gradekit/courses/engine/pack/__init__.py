"""The note, the three drawing sheets and the workbooks."""
