//! What `explain` and the site know about each production and code.
