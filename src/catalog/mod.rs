//! OASIS XML Catalogs 1.1.
