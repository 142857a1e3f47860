package org.isupgw.db;

/**
 * A place in the journal.
 *
 * @param records how many records lie before it, counted from the oldest one found at the start
 */
record Mark(long segment, long offset, long records) {}
