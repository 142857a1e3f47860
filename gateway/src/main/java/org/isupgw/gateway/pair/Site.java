package org.isupgw.gateway.pair;

import java.time.Duration;
import org.isupgw.config.PairConfig;
import org.isupgw.db.PairDatabase;
import org.isupgw.db.RecordStore;
import org.isupgw.db.pair.PairConnection;

/** What the parts of a member share. */
record Site(String node, PairConfig pair, PairDatabase database, RecordStore records) {
  private static final Duration LEAST_PATIENCE = Duration.ofSeconds(2);

  String member() {
    return pair.member();
  }

  Duration lease() {
    return pair.lease();
  }

  /** How long a statement may take. */
  Duration patience() {
    return lease().compareTo(LEAST_PATIENCE) > 0 ? lease() : LEAST_PATIENCE;
  }

  PairConnection connection(PairConnection.Commits commits) {
    return new PairConnection(database, node, patience(), commits);
  }
}
