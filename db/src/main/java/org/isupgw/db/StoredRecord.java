package org.isupgw.db;

/**
 * A call record with its place in a node's series.
 *
 * @param sequence counts from 1 without gaps, so that billing can tell that it has every call.
 *     Interim records have a series of their own, -1, -2 and so on, which leaves that one whole
 */
public record StoredRecord(String node, long sequence, CallRecord call) {}
