package org.isupgw.db;

/**
 * A call record with its place in a node's series.
 *
 * @param sequence counts from 1 without gaps, so that billing can tell that it has every record
 */
public record StoredRecord(String node, long sequence, CallRecord call) {}
