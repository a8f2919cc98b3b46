"""HTML, MHTML and Excel 2003 XML, which many systems export under the name .xls."""
