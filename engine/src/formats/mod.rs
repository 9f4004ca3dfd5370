//! Readers and writers of the files that users have, one format to a file.
