//! gSpan: the frequent fragments of a collection, and the discriminative infrequent ones.
