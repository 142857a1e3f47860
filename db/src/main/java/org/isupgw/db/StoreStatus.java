package org.isupgw.db;

import org.jspecify.annotations.Nullable;

/**
 * How the record store is doing.
 *
 * @param accepting false when new calls should be refused, since their records might be lost
 * @param backlog records appended but not yet in the database
 * @param problem a sentence on what is failing now; null if nothing is
 * @param refused records that found the queue full or the store closed, since the start
 * @param damaged places in the journal that failed their checksum, since the start
 */
public record StoreStatus(
    boolean accepting, long backlog, @Nullable String problem, long refused, long damaged) {}
