"""The PDF pack, the workbooks and the DXF of the cam course."""
