"""Reports as files. Only PDFs load Qt."""
